begin_version
3
end_version
begin_metric
1
end_metric
2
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
0
begin_state
0
0
end_state
begin_goal
1
0 2
end_goal
3
begin_operator
force
1
1 0
1
0 0 0 2
2
end_operator
begin_operator
oil
1
0 0
1
0 1 0 1
1
end_operator
begin_operator
push
0
2
0 0 0 1
1 1 1 0 0 2
1
end_operator
0
