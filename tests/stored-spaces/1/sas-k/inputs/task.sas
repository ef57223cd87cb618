begin_version
3
end_version
begin_metric
0
end_metric
3
begin_variable
var0
-1
3
Atom at(home)
Atom at(lake)
Atom at(park)
end_variable
begin_variable
var1
-1
2
Atom packed(cheese)
Atom shelved(cheese)
end_variable
begin_variable
var2
-1
2
Atom packed(bread)
Atom shelved(bread)
end_variable
0
begin_state
0
1
1
end_state
begin_goal
3
0 2
1 0
2 0
end_goal
6
begin_operator
pack bread
1
0 0
1
0 2 1 0
1
end_operator
begin_operator
pack cheese
1
0 0
1
0 1 1 0
1
end_operator
begin_operator
walk home lake
0
1
0 0 0 1
1
end_operator
begin_operator
walk home park
0
1
0 0 0 2
1
end_operator
begin_operator
walk lake home
0
1
0 0 1 0
1
end_operator
begin_operator
walk lake park
0
1
0 0 1 2
1
end_operator
0
