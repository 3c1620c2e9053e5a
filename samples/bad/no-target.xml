<?xml version="1.0" encoding="UTF-8"?>
<!-- The frame has no Target. -->
<corpus>
  <sentence ID="1">
    <words>
      <W ID="w01" start="0" end="4" form="Ships"/>
      <W ID="w02" start="6" end="9" form="left"/>
      <W ID="w03" start="11" end="11" form="."/>
    </words>
    <non-terminals>
      <P ID="p1" Frame="Departing"><E FE="Theme" Ref="w01"/></P>
    </non-terminals>
  </sentence>
</corpus>
