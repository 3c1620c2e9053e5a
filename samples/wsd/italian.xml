<?xml version="1.0" encoding="UTF-8"?>
<corpus type="train" lang="italian">
  <lemma item="vela" pos="n">
    <instance id="vela.1">
      <context>Il vento gonfiò la <head>vela</head> più grande.</context>
      <postagging>
        <word id="3" pos="RS"><token>la</token><lemmas>det</lemmas></word>
        <word id="4" pos="SS" annotated="head"><token>vela</token><lemmas>vela,velare</lemmas></word>
      </postagging>
      <answer id="vela.1" offset="n#100" sense="1"></answer>
    </instance>
    <instance id="vela.2">
      <context>Una <sat id="barca_a_vela.2">barca</sat> a <head sats="barca_a_vela.2">vela</head> è partita.</context>
      <answer id="vela.2" offset="n#200" sense="2"></answer>
    </instance>
    <instance id="vela.3">
      <context>La <head>vela</head> è uno sport.</context>
    </instance>
  </lemma>
</corpus>
