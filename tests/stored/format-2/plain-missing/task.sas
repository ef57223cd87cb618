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
begin_variable
topq-at
-1
8
diverged
n0
n1
n2
n3
n4
n5
n6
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
1
1
0
end_state
begin_goal
4
0 2
1 0
2 0
4 0
end_goal
22
begin_operator
walk_home_lake__leave_n0-137d3d30
0
2
0 0 0 1
0 3 1 0
1
end_operator
begin_operator
walk_home_lake__leave_n1-137d3d30
0
2
0 0 0 1
0 3 2 0
1
end_operator
begin_operator
walk_home_lake__leave_n2-137d3d30
0
2
0 0 0 1
0 3 3 0
1
end_operator
begin_operator
walk_home_lake__follow_n3-137d3d30
0
2
0 0 0 1
0 3 4 7
1
end_operator
begin_operator
walk_home_lake__leave_n4-137d3d30
0
2
0 0 0 1
0 3 5 0
1
end_operator
begin_operator
walk__free-137d3d30 home lake
1
3 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_park__leave_n0-137d3d30
0
2
0 0 0 2
0 3 1 0
1
end_operator
begin_operator
walk_home_park__leave_n1-137d3d30
0
2
0 0 0 2
0 3 2 0
1
end_operator
begin_operator
walk_home_park__leave_n2-137d3d30
0
2
0 0 0 2
0 3 3 0
1
end_operator
begin_operator
walk_home_park__follow_n3-137d3d30
0
3
0 0 0 2
0 3 4 6
0 4 -1 1
1
end_operator
begin_operator
walk_home_park__follow_n4-137d3d30
0
3
0 0 0 2
0 3 5 6
0 4 -1 1
1
end_operator
begin_operator
walk__free-137d3d30 home park
1
3 0
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__other-137d3d30
0
3
0 0 1 0
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
walk_lake_park__follow_n6-137d3d30
0
3
0 0 1 2
0 3 7 6
0 4 -1 1
1
end_operator
begin_operator
walk__free-137d3d30 lake park
1
3 0
1
0 0 1 2
1
end_operator
begin_operator
pack_bread__follow_n0-137d3d30
1
0 0
2
0 2 1 0
0 3 1 2
1
end_operator
begin_operator
pack_bread__follow_n2-137d3d30
1
0 0
2
0 2 1 0
0 3 3 5
1
end_operator
begin_operator
pack__free-137d3d30 bread
2
0 0
3 0
1
0 2 1 0
1
end_operator
begin_operator
pack_cheese__follow_n0-137d3d30
1
0 0
2
0 1 1 0
0 3 1 3
1
end_operator
begin_operator
pack_cheese__follow_n1-137d3d30
1
0 0
2
0 1 1 0
0 3 2 4
1
end_operator
begin_operator
pack__free-137d3d30 cheese
2
0 0
3 0
1
0 1 1 0
1
end_operator
begin_operator
topq-escape-137d3d30
2
3 1
4 0
3
0 0 0 2
0 1 1 0
0 2 1 0
5
end_operator
0
