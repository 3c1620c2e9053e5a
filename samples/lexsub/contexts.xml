<?xml version="1.0" encoding="UTF-8"?>
<corpus lang="english">
  <lexelt item="calm.a">
    <instance id="1"><context>The sea was <head>calm</head> at dawn .</context></instance>
    <instance id="2"><context>The pilot stayed <head>calm</head> .</context></instance>
    <instance id="3"><context>It was a <head>calm</head> day .</context></instance>
  </lexelt>
</corpus>
