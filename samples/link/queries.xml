<?xml version="1.0" encoding="UTF-8"?>
<kbpentlink>
  <query id="q1"><name>Oslo</name><docid>log</docid><beg>0</beg><end>3</end></query>
  <query id="q2"><name>capital</name><docid>log</docid><beg>20</beg><end>26</end></query>
  <query id="q3"><name>Bergen</name><docid>log</docid><beg>40</beg><end>45</end></query>
  <query id="q4"><name>Fjordpost</name><docid>log</docid><beg>60</beg><end>68</end></query>
</kbpentlink>
