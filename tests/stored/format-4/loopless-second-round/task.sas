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
3
Atom at(home)
Atom at(lake)
Atom at(park)
end_variable
begin_variable
var1
-1
2
Atom packed(bread)
Atom shelved(bread)
end_variable
begin_variable
var2
-1
2
Atom packed(cheese)
Atom shelved(cheese)
end_variable
begin_variable
topq-at
-1
6
diverged
s0
s1
s2
s3
s4
end_variable
begin_variable
topq-uncovered
-1
2
yes
no
end_variable
begin_variable
topq-unvisited-s0
-1
2
yes
no
end_variable
begin_variable
topq-unvisited-s1
-1
2
yes
no
end_variable
begin_variable
topq-unvisited-s2
-1
2
yes
no
end_variable
begin_variable
topq-unvisited-s3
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
1
0
0
0
end_state
begin_goal
4
0 2
1 0
2 0
4 0
end_goal
18
begin_operator
walk_home_lake__other
0
3
0 0 0 1
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
walk_home_park__leave_s0
0
2
0 0 0 2
0 3 1 0
1
end_operator
begin_operator
walk_home_park__leave_s1
0
2
0 0 0 2
0 3 2 0
1
end_operator
begin_operator
walk_home_park__leave_s2
0
2
0 0 0 2
0 3 3 0
1
end_operator
begin_operator
walk_home_park__follow_s3
0
3
0 0 0 2
0 3 4 5
0 4 -1 1
1
end_operator
begin_operator
walk_home_park__free
1
3 0
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__visit_s1
2
1 0
2 1
4
0 0 1 0
0 3 -1 0
0 4 -1 0
0 6 0 1
1
end_operator
begin_operator
walk_lake_home__visit_s2
2
1 1
2 0
4
0 0 1 0
0 3 -1 0
0 4 -1 0
0 7 0 1
1
end_operator
begin_operator
walk_lake_home__visit_s3
2
1 0
2 0
4
0 0 1 0
0 3 -1 0
0 4 -1 0
0 8 0 1
1
end_operator
begin_operator
walk_lake_park__other
0
3
0 0 1 2
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
pack_bread__follow_s0
1
0 0
3
0 1 1 0
0 3 1 2
0 6 0 1
1
end_operator
begin_operator
pack_bread__follow_s2
1
0 0
3
0 1 1 0
0 3 3 4
0 8 0 1
1
end_operator
begin_operator
pack_bread__visit_s1
3
0 0
2 1
3 0
2
0 1 1 0
0 6 0 1
1
end_operator
begin_operator
pack_bread__visit_s3
3
0 0
2 0
3 0
2
0 1 1 0
0 8 0 1
1
end_operator
begin_operator
pack_cheese__follow_s0
1
0 0
3
0 2 1 0
0 3 1 3
0 7 0 1
1
end_operator
begin_operator
pack_cheese__follow_s1
1
0 0
3
0 2 1 0
0 3 2 4
0 8 0 1
1
end_operator
begin_operator
pack_cheese__visit_s2
3
0 0
1 1
3 0
2
0 2 1 0
0 7 0 1
1
end_operator
begin_operator
pack_cheese__visit_s3
3
0 0
1 0
3 0
2
0 2 1 0
0 8 0 1
1
end_operator
0
