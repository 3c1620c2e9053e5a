<?xml version="1.0" encoding="UTF-8"?>
<!-- p2 has both kinds of mark. -->
<corpus>
  <sentence ID="1">
    <words>
      <W ID="w01" start="0" end="4" form="Ships"/>
      <W ID="w02" start="6" end="9" form="left"/>
      <W ID="w03" start="11" end="11" form="."/>
    </words>
    <non-terminals>
      <P ID="p1" Frame="Departing" Target="w02"><E FE="Theme" Ref="p2"/></P>
      <P ID="p2"><E Ref="w01" Head="True"/><E Ref="w03" SemHead="True"/></P>
    </non-terminals>
  </sentence>
</corpus>
