begin_version
3
end_version
begin_metric
1
end_metric
5
begin_variable
var0
-1
2
Atom dry()
Atom swum()
end_variable
begin_variable
var2
-1
2
Atom at(beach)
NegatedAtom at(beach)
end_variable
begin_variable
var3
-1
2
Atom at(pier)
NegatedAtom at(pier)
end_variable
begin_variable
topq-at
-1
6
diverged
n0
n1
n2
n3
n4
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
0
1
0
1
0
end_state
begin_goal
2
0 1
4 0
end_goal
11
begin_operator
walk_pier_beach__follow_n0
0
3
0 1 -1 0
0 2 0 1
0 3 1 3
1
end_operator
begin_operator
walk_pier_beach__follow_n1
0
3
0 1 -1 0
0 2 0 1
0 3 2 4
1
end_operator
begin_operator
walk_pier_beach__free
1
3 0
2
0 1 -1 0
0 2 0 1
1
end_operator
begin_operator
walk_beach_dune__leave_n2
0
2
0 1 0 1
0 3 3 0
1
end_operator
begin_operator
walk_beach_dune__follow_n3
0
2
0 1 0 1
0 3 4 5
1
end_operator
begin_operator
walk_beach_dune__free
1
3 0
1
0 1 0 1
1
end_operator
begin_operator
swim__follow_n0
0
3
0 0 0 1
0 3 1 2
0 4 -1 1
1
end_operator
begin_operator
swim__follow_n2
0
3
0 0 0 1
0 3 3 4
0 4 -1 1
1
end_operator
begin_operator
swim__free
2
2 0
3 0
1
0 0 0 1
1
end_operator
begin_operator
swim__free-2
3
1 0
2 1
3 0
1
0 0 0 1
1
end_operator
begin_operator
topq-escape-3f3f8930
1
3 1
2
0 0 0 1
0 4 0 0
5
end_operator
0
