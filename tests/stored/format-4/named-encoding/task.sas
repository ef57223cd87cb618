begin_version
3
end_version
begin_metric
1
end_metric
11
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
7
diverged
s0
s1
s2
s3
s4
s5
end_variable
begin_variable
topq-uncovered
-1
2
yes
no
end_variable
begin_variable
topq-allowed-state-s0
-1
2
yes
no
end_variable
begin_variable
topq-allowed-state-s1
-1
2
yes
no
end_variable
begin_variable
topq-allowed-state-s2
-1
2
yes
no
end_variable
begin_variable
topq-allowed-state-s3
-1
2
yes
no
end_variable
begin_variable
topq-allowed-state-s4
-1
2
yes
no
end_variable
begin_variable
topq-allowed-state-s5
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
31
begin_operator
walk_home_lake__leave_s0-1325bd0c
0
2
0 0 0 1
0 3 1 0
1
end_operator
begin_operator
walk_home_lake__leave_s1-1325bd0c
0
2
0 0 0 1
0 3 2 0
1
end_operator
begin_operator
walk_home_lake__leave_s2-1325bd0c
0
2
0 0 0 1
0 3 3 0
1
end_operator
begin_operator
walk_home_lake__follow_s3-1325bd0c
0
3
0 0 0 1
0 3 4 5
0 9 -1 1
1
end_operator
begin_operator
walk_home_lake__visit_s4-1325bd0c
4
1 0
2 0
3 0
9 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_lake__avoid-1325bd0c
3
1 1
2 0
3 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_lake__avoid-1325bd0c-2
2
2 1
3 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_park__leave_s0-1325bd0c
0
2
0 0 0 2
0 3 1 0
1
end_operator
begin_operator
walk_home_park__leave_s1-1325bd0c
0
2
0 0 0 2
0 3 2 0
1
end_operator
begin_operator
walk_home_park__leave_s2-1325bd0c
0
2
0 0 0 2
0 3 3 0
1
end_operator
begin_operator
walk_home_park__follow_s3-1325bd0c
0
5
0 0 0 2
0 3 4 6
0 4 -1 1
0 8 -1 0
0 10 -1 1
1
end_operator
begin_operator
walk_home_park__visit_s5-1325bd0c
4
1 0
2 0
3 0
10 0
1
0 0 0 2
1
end_operator
begin_operator
walk_home_park__avoid-1325bd0c
3
1 1
2 0
3 0
1
0 0 0 2
1
end_operator
begin_operator
walk_home_park__avoid-1325bd0c-2
2
2 1
3 0
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__visit_s0-1325bd0c
3
1 1
2 1
5 0
3
0 0 1 0
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
walk_lake_home__visit_s1-1325bd0c
3
1 0
2 1
6 0
3
0 0 1 0
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
walk_lake_home__visit_s2-1325bd0c
3
1 1
2 0
7 0
3
0 0 1 0
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
walk_lake_home__visit_s3-1325bd0c
3
1 0
2 0
8 0
3
0 0 1 0
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
walk_lake_park__follow_s4-1325bd0c
0
6
0 0 1 2
0 3 5 6
0 4 -1 1
0 8 -1 0
0 9 -1 0
0 10 -1 1
1
end_operator
begin_operator
walk_lake_park__visit_s5-1325bd0c
4
1 0
2 0
3 0
10 0
1
0 0 1 2
1
end_operator
begin_operator
walk_lake_park__avoid-1325bd0c
3
1 1
2 0
3 0
1
0 0 1 2
1
end_operator
begin_operator
walk_lake_park__avoid-1325bd0c-2
2
2 1
3 0
1
0 0 1 2
1
end_operator
begin_operator
pack_bread__follow_s0-1325bd0c
1
0 0
4
0 1 1 0
0 3 1 2
0 5 -1 0
0 6 -1 1
1
end_operator
begin_operator
pack_bread__follow_s2-1325bd0c
1
0 0
4
0 1 1 0
0 3 3 4
0 7 -1 0
0 8 -1 1
1
end_operator
begin_operator
pack_bread__visit_s1-1325bd0c
4
0 0
2 1
3 0
6 0
1
0 1 1 0
1
end_operator
begin_operator
pack_bread__visit_s3-1325bd0c
4
0 0
2 0
3 0
8 0
1
0 1 1 0
1
end_operator
begin_operator
pack_cheese__follow_s0-1325bd0c
1
0 0
4
0 2 1 0
0 3 1 3
0 5 -1 0
0 7 -1 1
1
end_operator
begin_operator
pack_cheese__follow_s1-1325bd0c
1
0 0
4
0 2 1 0
0 3 2 4
0 6 -1 0
0 8 -1 1
1
end_operator
begin_operator
pack_cheese__visit_s2-1325bd0c
4
0 0
1 1
3 0
7 0
1
0 2 1 0
1
end_operator
begin_operator
pack_cheese__visit_s3-1325bd0c
4
0 0
1 0
3 0
8 0
1
0 2 1 0
1
end_operator
begin_operator
topq-escape-1325bd0c
2
3 1
4 0
3
0 0 0 2
0 1 1 0
0 2 1 0
7
end_operator
0
