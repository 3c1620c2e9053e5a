<?xml version="1.0" encoding="UTF-8"?>
<corpus>
<head><frames><frame name="Age"><element name="Entity"/></frame></frames></head>
<body>
<s id="s1">
  <graph>
    <terminals>
      <t id="s1_0" word="The"/>
      <t id="s1_1" word="library"/>
      <t id="s1_2" word="handed"/>
      <t id="s1_3" word="the"/>
      <t id="s1_4" word="maps"/>
      <t id="s1_5" word="to"/>
      <t id="s1_6" word="Oslo"/>
      <t id="s1_7" word="today"/>
      <t id="s1_8" word="."/>
    </terminals>
    <nonterminals>
      <nt id="s1_500"><edge idref="s1_3"/><edge idref="s1_4"/></nt>
      <nt id="s1_501"><edge idref="s1_5"/><edge idref="s1_6"/></nt>
    </nonterminals>
  </graph>
  <sem><frames>
    <frame name="Giving">
      <target><fenode idref="s1_2"/></target>
      <fe name="Donor"><fenode idref="s1_1"/></fe>
      <fe name="Theme"><fenode idref="s1_500"/></fe>
      <fe name="Recipient"><fenode idref="s1_501"/></fe>
      <fe name="Place"><fenode idref="s1_7"/></fe>
    </frame>
  </frames></sem>
</s>
<s id="s2">
  <graph>
    <terminals>
      <t id="s2_0" word="The"/>
      <t id="s2_1" word="ship"/>
      <t id="s2_2" word="("/>
      <t id="s2_3" word="a"/>
      <t id="s2_4" word="ferry"/>
      <t id="s2_5" word=")"/>
      <t id="s2_6" word="set"/>
      <t id="s2_7" word="off"/>
      <t id="s2_8" word="along"/>
      <t id="s2_9" word="the"/>
      <t id="s2_10" word="coast"/>
      <t id="s2_11" word="past"/>
      <t id="s2_12" word="the"/>
      <t id="s2_13" word="cape"/>
      <t id="s2_14" word="."/>
    </terminals>
    <nonterminals>
      <nt id="s2_500"><edge idref="s2_0"/><edge idref="s2_1"/></nt>
      <nt id="s2_501"><edge idref="s2_8"/><edge idref="s2_9"/><edge idref="s2_10"/></nt>
    </nonterminals>
  </graph>
  <sem><frames>
    <frame name="Departing">
      <target><fenode idref="s2_6"/><fenode idref="s2_7"/></target>
      <fe name="Theme"><fenode idref="s2_500"/></fe>
      <fe name="Path"><fenode idref="s2_501"/></fe>
    </frame>
  </frames></sem>
</s>
<s id="s3">
  <graph>
    <terminals>
      <t id="s3_0" word="The"/>
      <t id="s3_1" word="maps"/>
      <t id="s3_2" word=","/>
      <t id="s3_3" word="the"/>
      <t id="s3_4" word="crew"/>
      <t id="s3_5" word="promised"/>
      <t id="s3_6" word=","/>
      <t id="s3_7" word="are"/>
      <t id="s3_8" word="old"/>
      <t id="s3_9" word="."/>
    </terminals>
    <nonterminals>
      <nt id="s3_500"><edge idref="s3_0"/><edge idref="s3_1"/></nt>
      <nt id="s3_501"><edge idref="s3_3"/><edge idref="s3_4"/></nt>
      <nt id="s3_502"><edge idref="s3_7"/><edge idref="s3_8"/></nt>
    </nonterminals>
  </graph>
  <sem><frames>
    <frame name="Statement">
      <target><fenode idref="s3_5"/></target>
      <fe name="Speaker"><fenode idref="s3_501"/></fe>
      <fe name="Message"><fenode idref="s3_500"/></fe>
      <fe name="Message"><fenode idref="s3_502"/></fe>
    </frame>
  </frames></sem>
</s>
</body>
</corpus>
