<?xml version="1.0" encoding="UTF-8"?>
<!-- A prepositional phrase has no marked daughter. -->
<corpus>
  <sentence ID="1">
    <words>
      <W ID="w01" start="0" end="2" form="The"/>
      <W ID="w02" start="4" end="10" form="library"/>
      <W ID="w03" start="12" end="17" form="handed"/>
      <W ID="w04" start="19" end="19" form="a"/>
      <W ID="w05" start="21" end="24" form="pile"/>
      <W ID="w06" start="26" end="27" form="of"/>
      <W ID="w07" start="29" end="31" form="old"/>
      <W ID="w08" start="33" end="36" form="maps"/>
      <W ID="w09" start="38" end="39" form="to"/>
      <W ID="w10" start="41" end="44" form="Oslo"/>
      <W ID="w11" start="46" end="48" form="and"/>
      <W ID="w12" start="50" end="55" form="Bergen"/>
      <W ID="w13" start="57" end="61" form="today"/>
      <W ID="w14" start="63" end="63" form="."/>
    </words>
    <non-terminals>
      <P ID="00" label="s"><E Ref="p1"/></P>
      <P ID="p1" Frame="Giving" Target="w03">
        <E FE="Donor" Ref="p2"/>
        <E FE="Theme" Ref="p3"/>
        <E FE="Recipient" Ref="p6"/>
        <E FE="Time" Ref="w13"/>
      </P>
      <P ID="p2"><E Ref="w01"/><E Ref="w02" Head="True"/></P>
      <P ID="p3" Frame="Amount" Target="w05" Transparent="True" Denoted="Quantity">
        <E FE="Things" Ref="p4" SemHead="True"/>
      </P>
      <P ID="p4"><E Ref="w06"/><E Ref="p5"/></P>
      <P ID="p5"><E Ref="w07"/><E Ref="w08" Head="True"/></P>
      <P ID="p6"><E Ref="w09"/><E Ref="p7"/></P>
      <P ID="p7"><E Ref="p8" SemHead="True"/><E Ref="w11"/><E Ref="p9" SemHead="True"/></P>
      <P ID="p8" Frame="NE:location" Target="w10" Denoted="location"/>
      <P ID="p9" Frame="NE:location" Target="w12" Denoted="location"/>
    </non-terminals>
  </sentence>
  <sentence ID="2">
    <words>
      <W ID="w01" start="0" end="2" form="The"/>
      <W ID="w02" start="4" end="7" form="crew"/>
      <W ID="w03" start="9" end="12" form="made"/>
      <W ID="w04" start="14" end="14" form="a"/>
      <W ID="w05" start="16" end="22" form="promise"/>
      <W ID="w06" start="24" end="24" form="."/>
    </words>
    <non-terminals>
      <P ID="p1" Frame="Commitment" Target="w05"><E FE="Speaker" Ref="w02"/></P>
      <P ID="p2" Supp="w03"><E Ref="p1" SemHead="True"/></P>
    </non-terminals>
  </sentence>
  <sentence ID="3">
    <words>
      <W ID="w01" start="0" end="2" form="Old"/>
      <W ID="w02" start="4" end="8" form="ships"/>
      <W ID="w03" start="10" end="12" form="set"/>
      <W ID="w04" start="14" end="16" form="off"/>
      <W ID="w05" start="18" end="21" form="from"/>
      <W ID="w06" start="23" end="26" form="here"/>
      <W ID="w07" start="28" end="29" form="at"/>
      <W ID="w08" start="31" end="34" form="dawn"/>
      <W ID="w09" start="36" end="36" form="."/>
    </words>
    <non-terminals>
      <P ID="p1" Frame="Age" Target="w01"><E FE="Entity" Ref="p2"/></P>
      <P ID="p2" Frame="Vehicle" Target="w02"><E FE="Descriptor" Ref="p1"/></P>
      <P ID="p3" Frame="Departing" Target="w03, w04">
        <E FE="Theme" Ref="p2"/>
        <E FE="Time" Ref="p4"/>
      </P>
      <P ID="p4"><E Ref="w07"/><E Ref="w08"/></P>
    </non-terminals>
  </sentence>
</corpus>
