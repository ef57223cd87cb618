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
12
diverged
n0
n1
n2
n3
n4
n5
n6
n7
n8
n9
n10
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
0
0
0
0
0
1
end_state
begin_goal
4
0 2
1 0
2 0
4 0
end_goal
32
begin_operator
walk__leave_n0-0ef76afd home lake
0
2
0 0 0 1
0 3 1 0
1
end_operator
begin_operator
walk_home_lake__leave_n1-0ef76afd
0
2
0 0 0 1
0 3 2 0
1
end_operator
begin_operator
walk_home_lake__leave_n2-0ef76afd
0
2
0 0 0 1
0 3 3 0
1
end_operator
begin_operator
walk_home_lake__follow_n3-0ef76afd
0
3
0 0 0 1
0 3 4 6
0 6 -1 1
1
end_operator
begin_operator
walk_home_lake__follow_n4-0ef76afd
0
3
0 0 0 1
0 3 5 8
0 6 -1 1
1
end_operator
begin_operator
walk_home_lake__visit-0ef76afd
4
1 0
2 0
3 0
6 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_lake__avoid-0ef76afd
3
1 0
2 1
3 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_lake__avoid-0ef76afd-2
2
1 1
3 0
1
0 0 0 1
1
end_operator
begin_operator
walk__leave_n0-0ef76afd home park
0
2
0 0 0 2
0 3 1 0
1
end_operator
begin_operator
walk_home_park__leave_n1-0ef76afd
0
2
0 0 0 2
0 3 2 0
1
end_operator
begin_operator
walk_home_park__leave_n2-0ef76afd
0
2
0 0 0 2
0 3 3 0
1
end_operator
begin_operator
walk_home_park__follow_n3-0ef76afd
0
4
0 0 0 2
0 3 4 7
0 4 -1 1
0 7 -1 1
1
end_operator
begin_operator
walk_home_park__follow_n4-0ef76afd
0
4
0 0 0 2
0 3 5 9
0 4 -1 1
0 7 -1 1
1
end_operator
begin_operator
walk_home_park__visit-0ef76afd
4
1 0
2 0
3 0
7 0
1
0 0 0 2
1
end_operator
begin_operator
walk_home_park__avoid-0ef76afd
3
1 0
2 1
3 0
1
0 0 0 2
1
end_operator
begin_operator
walk_home_park__avoid-0ef76afd-2
2
1 1
3 0
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__visit-0ef76afd
3
1 0
2 0
5 0
3
0 0 1 0
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
walk_lake_home__visit-0ef76afd-2
3
1 0
2 1
9 0
3
0 0 1 0
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
walk_lake_home__visit-0ef76afd-3
3
1 1
2 0
8 0
3
0 0 1 0
0 3 -1 0
0 4 -1 0
1
end_operator
begin_operator
walk_lake_park__follow_n5-0ef76afd
0
4
0 0 1 2
0 3 6 10
0 4 -1 1
0 7 -1 1
1
end_operator
begin_operator
walk_lake_park__follow_n7-0ef76afd
0
4
0 0 1 2
0 3 8 11
0 4 -1 1
0 7 -1 1
1
end_operator
begin_operator
walk_lake_park__visit-0ef76afd
4
1 0
2 0
3 0
7 0
1
0 0 1 2
1
end_operator
begin_operator
walk_lake_park__avoid-0ef76afd
3
1 0
2 1
3 0
1
0 0 1 2
1
end_operator
begin_operator
walk_lake_park__avoid-0ef76afd-2
2
1 1
3 0
1
0 0 1 2
1
end_operator
begin_operator
pack_bread__follow_n0-0ef76afd
1
0 0
3
0 2 1 0
0 3 1 2
0 8 -1 1
1
end_operator
begin_operator
pack_bread__follow_n2-0ef76afd
1
0 0
3
0 2 1 0
0 3 3 5
0 5 -1 1
1
end_operator
begin_operator
pack_bread__visit-0ef76afd
4
0 0
1 0
3 0
5 0
1
0 2 1 0
1
end_operator
begin_operator
pack_bread__visit-0ef76afd-2
4
0 0
1 1
3 0
8 0
1
0 2 1 0
1
end_operator
begin_operator
pack_cheese__follow_n0-0ef76afd
1
0 0
3
0 1 1 0
0 3 1 3
0 9 -1 1
1
end_operator
begin_operator
pack_cheese__follow_n1-0ef76afd
1
0 0
3
0 1 1 0
0 3 2 4
0 5 -1 1
1
end_operator
begin_operator
pack_cheese__visit-0ef76afd
4
0 0
2 0
3 0
5 0
1
0 1 1 0
1
end_operator
begin_operator
pack_cheese__visit-0ef76afd-2
4
0 0
2 1
3 0
9 0
1
0 1 1 0
1
end_operator
0
