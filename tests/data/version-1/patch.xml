<?xml version="1.0" encoding="UTF-8"?>
<transfer version="1" interpolation="bezier" symmetric="false">
  <repulsion low="-0.5" high="2">
    <row>0 0.5 1</row>
    <row>0.25 0 0.75</row>
    <row>1 0.5 0</row>
  </repulsion>
  <stiffness low="0.5" high="3">
    <row>1 0</row>
    <row>0.25 1</row>
  </stiffness>
  <length>
    <row>0 1</row>
    <row>0.5 0</row>
  </length>
</transfer>
