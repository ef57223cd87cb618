begin_version
3
end_version
begin_metric
1
end_metric
9
begin_variable
var0
-1
2
Atom fused()
NegatedAtom fused()
end_variable
begin_variable
var1
-1
2
Atom on(cellar)
NegatedAtom on(cellar)
end_variable
begin_variable
var2
-1
2
Atom on(hall)
NegatedAtom on(hall)
end_variable
begin_variable
var3
-1
2
Atom on(kitchen)
NegatedAtom on(kitchen)
end_variable
begin_variable
var4
0
2
Atom bright(hall)
NegatedAtom bright(hall)
end_variable
begin_variable
var5
0
2
Atom bright(kitchen)
NegatedAtom bright(kitchen)
end_variable
begin_variable
var6
0
2
Atom bright(cellar)
NegatedAtom bright(cellar)
end_variable
begin_variable
topq-at
-1
2
diverged
n0
end_variable
begin_variable
topq-uncovered
-1
2
yes
no
end_variable
0
begin_state
1
1
1
1
1
1
1
0
0
end_state
begin_goal
4
4 0
5 0
6 0
8 0
end_goal
7
begin_operator
switch_hall__other
2
0 1
4 0
4
0 7 -1 0
0 8 -1 0
1 2 0 2 -1 1
1 2 1 2 -1 0
2
end_operator
begin_operator
switch_hall__other-2
1
4 1
4
0 7 -1 0
0 8 -1 0
1 2 0 2 -1 1
1 2 1 2 -1 0
2
end_operator
begin_operator
switch_kitchen__other
2
0 1
5 0
4
0 7 -1 0
0 8 -1 0
1 3 0 3 -1 1
1 3 1 3 -1 0
2
end_operator
begin_operator
switch_kitchen__other-2
1
5 1
4
0 7 -1 0
0 8 -1 0
1 3 0 3 -1 1
1 3 1 3 -1 0
2
end_operator
begin_operator
switch_cellar__other
2
0 1
6 0
4
0 7 -1 0
0 8 -1 0
1 1 0 1 -1 1
1 1 1 1 -1 0
2
end_operator
begin_operator
switch_cellar__other-2
1
6 1
4
0 7 -1 0
0 8 -1 0
1 1 0 1 -1 1
1 1 1 1 -1 0
2
end_operator
begin_operator
throw-main__other
0
6
0 0 1 0
0 7 -1 0
0 8 -1 0
1 4 1 2 -1 0
1 5 1 3 -1 0
1 6 1 1 -1 0
5
end_operator
4
begin_rule
1
1 0
6 1 0
end_rule
begin_rule
1
3 0
5 1 0
end_rule
begin_rule
1
4 0
5 1 0
end_rule
begin_rule
1
2 0
4 1 0
end_rule
