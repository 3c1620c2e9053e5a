<?xml version="1.0" encoding="UTF-8"?>
<corpus><documents><document><paragraphs><paragraph><sentences>
  <sentence>
    <text>The library handed the maps to Oslo today .</text>
<annotationSets>    <annotationSet frameName="Giving"><layers>
      <layer name="Target" rank="1"><labels>
        <label name="Target" start="12" end="17"/>
      </labels></layer>
      <layer name="FE" rank="1"><labels>
        <label name="Donor" start="4" end="10"/>
        <label name="Theme" start="19" end="26"/>
        <label name="Recipient" start="28" end="34"/>
        <label name="Place" start="36" end="40"/>
      </labels></layer>
    </layers></annotationSet>
</annotationSets>  </sentence>
  <sentence>
    <text>The ship -LRB- a ferry -RRB- set off along the coast past the cape .</text>
<annotationSets>    <annotationSet frameName="Departing"><layers>
      <layer name="Target" rank="1"><labels>
        <label name="Target" start="29" end="31"/>
        <label name="Target" start="33" end="35"/>
      </labels></layer>
      <layer name="FE" rank="1"><labels>
        <label name="Theme" start="0" end="7"/>
        <label name="Path" start="37" end="51"/>
      </labels></layer>
    </layers></annotationSet>
</annotationSets>  </sentence>
  <sentence>
    <text>The maps , the crew promised , are old .</text>
<annotationSets>    <annotationSet frameName="Statement"><layers>
      <layer name="Target" rank="1"><labels>
        <label name="Target" start="20" end="27"/>
      </labels></layer>
      <layer name="FE" rank="1"><labels>
        <label name="Speaker" start="11" end="18"/>
        <label name="Message" start="0" end="7"/>
        <label name="Message" start="31" end="37"/>
      </labels></layer>
    </layers></annotationSet>
</annotationSets>  </sentence>
</sentences></paragraph></paragraphs></document></documents></corpus>
