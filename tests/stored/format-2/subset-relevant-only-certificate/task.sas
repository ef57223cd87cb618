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
1
1
0
end_state
begin_goal
3
0 2
1 0
2 0
end_goal
18
begin_operator
walk_home_lake__leave_n0-e593aa20
0
2
0 0 0 1
0 3 1 0
1
end_operator
begin_operator
walk_home_lake__leave_n1-e593aa20
0
2
0 0 0 1
0 3 2 0
1
end_operator
begin_operator
walk_home_lake__leave_n2-e593aa20
0
2
0 0 0 1
0 3 3 0
1
end_operator
begin_operator
walk_home_lake__follow_n3-e593aa20
0
2
0 0 0 1
0 3 4 5
1
end_operator
begin_operator
walk_home_lake__free-e593aa20
1
3 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_park__leave_n0-e593aa20
0
2
0 0 0 2
0 3 1 0
1
end_operator
begin_operator
walk_home_park__leave_n1-e593aa20
0
2
0 0 0 2
0 3 2 0
1
end_operator
begin_operator
walk_home_park__leave_n2-e593aa20
0
2
0 0 0 2
0 3 3 0
1
end_operator
begin_operator
walk_home_park__free-e593aa20
1
3 0
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__other-e593aa20
0
2
0 0 1 0
0 3 -1 0
1
end_operator
begin_operator
walk_lake_park__free-e593aa20
1
3 0
1
0 0 1 2
1
end_operator
begin_operator
pack_bread__follow_n0-e593aa20
1
0 0
2
0 2 1 0
0 3 1 2
1
end_operator
begin_operator
pack_bread__follow_n2-e593aa20
1
0 0
2
0 2 1 0
0 3 3 4
1
end_operator
begin_operator
pack_bread__free-e593aa20
2
0 0
3 0
1
0 2 1 0
1
end_operator
begin_operator
pack_cheese__follow_n0-e593aa20
1
0 0
2
0 1 1 0
0 3 1 3
1
end_operator
begin_operator
pack_cheese__follow_n1-e593aa20
1
0 0
2
0 1 1 0
0 3 2 4
1
end_operator
begin_operator
pack_cheese__free-e593aa20
2
0 0
3 0
1
0 1 1 0
1
end_operator
begin_operator
topq-escape-e593aa20
1
3 1
3
0 0 0 2
0 1 1 0
0 2 1 0
5
end_operator
0
