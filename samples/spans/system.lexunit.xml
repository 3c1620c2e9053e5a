<?xml version="1.0" encoding="UTF-8"?>
<lexUnit name="hand.v" frame="Giving">
<subCorpus>
  <sentence>
    <text>The library handed the maps to Oslo today .</text>
    <annotationSet>
      <layer name="Target" rank="1">
        <label name="Target" start="12" end="17"/>
      </layer>
      <layer name="FE" rank="1">
        <label name="Donor" start="4" end="10"/>
        <label name="Theme" start="19" end="26"/>
        <label name="Recipient" start="28" end="34"/>
        <label name="Place" start="36" end="40"/>
      </layer>
    </annotationSet>
  </sentence>
  <sentence>
    <text>The ship ( a ferry ) set off along the coast past the cape .</text>
    <annotationSet frameName="Departing" luName="set off.v">
      <layer name="Target" rank="1">
        <label name="Target" start="21" end="23"/>
        <label name="Target" start="25" end="27"/>
      </layer>
      <layer name="FE" rank="1">
        <label name="Theme" start="0" end="7"/>
        <label name="Path" start="29" end="43"/>
      </layer>
    </annotationSet>
  </sentence>
  <sentence>
    <text>The maps , the crew promised , are old .</text>
    <annotationSet frameName="Statement" luName="promise.v">
      <layer name="Target" rank="1">
        <label name="Target" start="20" end="27"/>
      </layer>
      <layer name="FE" rank="1">
        <label name="Speaker" start="11" end="18"/>
        <label name="Message" start="0" end="7"/>
        <label name="Message" start="31" end="37"/>
      </layer>
    </annotationSet>
  </sentence>
</subCorpus>
</lexUnit>
