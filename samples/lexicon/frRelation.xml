<?xml version="1.0" encoding="UTF-8"?>
<fr-relations>
  <frame-relation-type name="Inheritance">
    <frame-relations>
      <frame-relation superFrameName="Statement" subFrameName="Commitment">
        <fe-relation superFEName="Speaker" subFEName="Speaker"/>
        <fe-relation superFEName="Message" subFEName="Message"/>
      </frame-relation>
    </frame-relations>
  </frame-relation-type>
  <frame-relation-type name="See_also">
    <frame-relations>
      <frame-relation superFrameName="Giving" subFrameName="Departing"/>
    </frame-relations>
  </frame-relation-type>
</fr-relations>
