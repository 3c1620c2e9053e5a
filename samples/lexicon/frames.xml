<?xml version="1.0" encoding="UTF-8"?>
<!-- A toy lexicon for the samples. It borrows names from FrameNet but is no part of it. -->
<frames>
  <frame name="Giving">
    <fes>
      <fe name="Donor" coreType="Core"/>
      <fe name="Theme" coreType="Core"/>
      <fe name="Recipient" coreType="Core"/>
      <fe name="Time" coreType="Peripheral"/>
      <fe name="Place" coreType="Peripheral"/>
    </fes>
  </frame>
  <frame name="Amount">
    <fes>
      <fe name="Quantity" coreType="Core"/>
      <fe name="Things" coreType="Core"/>
    </fes>
    <lexUnit name="pile.n"><semType name="Transparent Noun"/></lexUnit>
    <lexUnit name="total.n"/>
  </frame>
  <frame name="Statement">
    <fes>
      <fe name="Speaker" coreType="Core"/>
      <fe name="Message" coreType="Core"/>
    </fes>
  </frame>
  <frame name="Commitment">
    <fes>
      <fe name="Speaker" coreType="Core"/>
      <fe name="Message" coreType="Core"/>
    </fes>
  </frame>
  <frame name="Age">
    <fes>
      <fe name="Entity" coreType="Core"/>
    </fes>
  </frame>
  <frame name="Vehicle">
    <fes>
      <fe name="Descriptor" coreType="Extra-Thematic"/>
    </fes>
  </frame>
  <frame name="Departing">
    <fes>
      <fe name="Theme" coreType="Core"/>
      <fe name="Source" coreType="Core-Unexpressed"/>
      <fe name="Path" coreType="Peripheral"/>
      <fe name="Time" coreType="Peripheral"/>
    </fes>
  </frame>
</frames>
