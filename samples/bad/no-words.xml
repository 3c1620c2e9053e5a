<?xml version="1.0" encoding="UTF-8"?>
<!-- The sentence lacks its words. -->
<corpus>
  <sentence ID="1">
    <non-terminals/>
  </sentence>
</corpus>
