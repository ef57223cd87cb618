begin_version
3
end_version
begin_metric
1
end_metric
4
begin_variable
door
-1
3
shut
ajar
open
end_variable
begin_variable
oil
-1
2
dry
oiled
end_variable
begin_variable
topq-at
-1
3
diverged
n0
n1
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
0
1
0
end_state
begin_goal
2
0 2
3 0
end_goal
5
begin_operator
force__follow_n0
1
1 0
3
0 0 0 2
0 2 1 2
0 3 -1 1
2
end_operator
begin_operator
force__free
2
1 0
2 0
1
0 0 0 2
2
end_operator
begin_operator
oil__other
1
0 0
3
0 1 0 1
0 2 -1 0
0 3 -1 0
1
end_operator
begin_operator
push__other
0
4
0 0 0 1
0 2 -1 0
0 3 -1 0
1 1 1 0 0 2
1
end_operator
begin_operator
topq-escape-42fbea39
1
2 1
2
0 0 0 2
0 3 0 0
3
end_operator
0
