# A triangle with a spur.
Creator "test"
graph [
  node [ id 0 label "K&#246;ln &amp; Bonn" graphics [ x 0.0 y 0.0 fill "#ff0000" ] ]
  node [ id 1 label "Hub" x 3 y 0 ]
  node [ id 2 label "Hub" x 3 y 4 ]
  node [ id 3 ]
  edge [ source 0 target 1 weight 2.5 owner "them" ]
  edge [ source 1 target 2 weight 1.0E1 owner "us" id "trunk" ]
  edge [ source 2 target 0 weight 1 style [ line [ note "]" ] ] ]
  edge [ source 2 target 3 weight 7 ]
]
