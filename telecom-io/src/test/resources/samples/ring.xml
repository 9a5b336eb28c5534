<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="A"><coordinates><x>6.04</x><y>50.76</y></coordinates></node>
   <node id="B"><coordinates><x>10.90</x><y>48.33</y></coordinates></node>
   <node id="C"/>
  </nodes>
  <links>
   <link id="L1">
    <source>A</source><target>B</target>
    <preInstalledModule><capacity>40.0</capacity><cost>0.0</cost></preInstalledModule>
    <additionalModules><addModule><capacity>160.0</capacity><cost>11000.0</cost></addModule></additionalModules>
   </link>
   <link id="L2"><source>B</source><target>C</target></link>
   <link id="L3"><source>C</source><target>A</target></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>A</source><target>C</target><demandValue> 12.5 </demandValue></demand>
  <demand id="D2"><source>B</source><target>A</target><demandValue>3</demandValue></demand>
 </demands>
</network>
