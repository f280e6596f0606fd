graph [
  directed 0
  node [
    id 0
    label "7"
  ]
  node [
    id 1
    label "7 (3)"
    sncg_label "&quot;7&quot;"
  ]
  node [
    id 2
    label "7 (2)"
  ]
  node [
    id 3
    label "-3"
  ]
  node [
    id 4
    label "-3 (2)"
    sncg_label "&quot;\u002d3&quot;"
  ]
  node [
    id 5
    label "007"
  ]
  node [
    id 6
    label "1000000000000000000000000000000"
  ]
  node [
    id 7
    label "2.5"
    sncg_label "2.5"
  ]
  node [
    id 8
    label "(0, ('a', 1))"
    sncg_label "[0, [&quot;a&quot;, 1]]"
  ]
  node [
    id 9
    label "&quot;&quot;"
    sncg_label "&quot;&quot;"
  ]
  node [
    id 10
    label "a"
    sncg_label "&quot;\u0020a &quot;"
  ]
  node [
    id 11
    label "Zo&#235; &#26446; &#128578;"
  ]
  node [
    id 12
    label "&quot;q&quot;"
  ]
  node [
    id 13
    label "a&#10;b"
  ]
  node [
    id 14
    label "a&#65533;&#10;b"
    sncg_label "&quot;a\r\nb&quot;"
  ]
  node [
    id 15
    label "a&#10;# b"
  ]
  node [
    id 16
    label "&#65533;"
    sncg_label "&quot;\u0000&quot;"
  ]
  node [
    id 17
    label "a\"
  ]
  node [
    id 18
    label "\&quot;"
  ]
  node [
    id 19
    label "<b>x</b>"
  ]
  node [
    id 20
    label "&amp;amp;"
  ]
  node [
    id 21
    label "=1+1"
  ]
  node [
    id 22
    label "'=1+1"
  ]
  node [
    id 23
    label "@a"
  ]
  node [
    id 24
    label "+a"
  ]
  node [
    id 25
    label "a;=1"
  ]
  node [
    id 26
    label "#a"
  ]
  node [
    id 27
    label "% a"
  ]
  node [
    id 28
    label "NA"
  ]
  node [
    id 29
    label "Source"
  ]
  node [
    id 30
    label "Target"
  ]
  node [
    id 31
    label "node"
  ]
  node [
    id 32
    label "a&#9;b"
  ]
  edge [
    source 0
    target 1
  ]
  edge [
    source 1
    target 2
  ]
  edge [
    source 2
    target 3
  ]
  edge [
    source 3
    target 4
  ]
  edge [
    source 4
    target 5
  ]
  edge [
    source 5
    target 6
  ]
  edge [
    source 6
    target 7
  ]
  edge [
    source 7
    target 8
  ]
  edge [
    source 8
    target 9
  ]
  edge [
    source 9
    target 10
  ]
  edge [
    source 10
    target 11
  ]
  edge [
    source 11
    target 12
  ]
  edge [
    source 12
    target 13
  ]
  edge [
    source 13
    target 14
  ]
  edge [
    source 14
    target 15
  ]
  edge [
    source 15
    target 16
  ]
  edge [
    source 16
    target 17
  ]
  edge [
    source 17
    target 18
  ]
  edge [
    source 18
    target 19
  ]
  edge [
    source 19
    target 20
  ]
  edge [
    source 20
    target 21
  ]
  edge [
    source 21
    target 22
  ]
  edge [
    source 22
    target 23
  ]
  edge [
    source 23
    target 24
  ]
  edge [
    source 24
    target 25
  ]
  edge [
    source 25
    target 26
  ]
  edge [
    source 26
    target 27
  ]
  edge [
    source 27
    target 28
  ]
  edge [
    source 28
    target 29
  ]
  edge [
    source 29
    target 30
  ]
  edge [
    source 30
    target 31
  ]
  edge [
    source 31
    target 32
  ]
]
