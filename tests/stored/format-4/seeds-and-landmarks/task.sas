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
14
diverged
s0
s1
s2
s3
s0-2
s4
s5
s6
s2-2
s3-2
s7
s8
s5-2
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
39
begin_operator
walk_home_lake__follow_s0-a695044a
0
2
0 0 0 1
0 3 1 2
1
end_operator
begin_operator
walk_home_lake__follow_s2-a695044a
0
2
0 0 0 1
0 3 3 6
1
end_operator
begin_operator
walk_home_lake__follow_s3-a695044a
0
2
0 0 0 1
0 3 4 8
1
end_operator
begin_operator
walk_home_lake__leave_s0-2-a695044a
0
2
0 0 0 1
0 3 5 0
1
end_operator
begin_operator
walk_home_lake__follow_s5-a695044a
0
2
0 0 0 1
0 3 7 11
1
end_operator
begin_operator
walk_home_lake__leave_s2-2-a695044a
0
2
0 0 0 1
0 3 9 0
1
end_operator
begin_operator
walk_home_lake__leave_s3-2-a695044a
0
2
0 0 0 1
0 3 10 0
1
end_operator
begin_operator
walk_home_lake__leave_s5-2-a695044a
0
2
0 0 0 1
0 3 13 0
1
end_operator
begin_operator
walk_home_lake__free-a695044a
1
3 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_park__leave_s0-a695044a
0
2
0 0 0 2
0 3 1 0
1
end_operator
begin_operator
walk_home_park__leave_s2-a695044a
0
2
0 0 0 2
0 3 3 0
1
end_operator
begin_operator
walk_home_park__leave_s3-a695044a
0
2
0 0 0 2
0 3 4 0
1
end_operator
begin_operator
walk_home_park__leave_s0-2-a695044a
0
2
0 0 0 2
0 3 5 0
1
end_operator
begin_operator
walk_home_park__follow_s5-a695044a
0
3
0 0 0 2
0 3 7 12
0 4 -1 1
1
end_operator
begin_operator
walk_home_park__leave_s2-2-a695044a
0
2
0 0 0 2
0 3 9 0
1
end_operator
begin_operator
walk_home_park__leave_s3-2-a695044a
0
2
0 0 0 2
0 3 10 0
1
end_operator
begin_operator
walk_home_park__follow_s5-2-a695044a
0
3
0 0 0 2
0 3 13 12
0 4 -1 1
1
end_operator
begin_operator
walk_home_park__free-a695044a
1
3 0
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__follow_s1-a695044a
0
2
0 0 1 0
0 3 2 5
1
end_operator
begin_operator
walk_lake_home__follow_s4-a695044a
0
2
0 0 1 0
0 3 6 9
1
end_operator
begin_operator
walk_lake_home__follow_s6-a695044a
0
2
0 0 1 0
0 3 8 10
1
end_operator
begin_operator
walk_lake_home__follow_s7-a695044a
0
2
0 0 1 0
0 3 11 13
1
end_operator
begin_operator
walk_lake_home__free-a695044a
1
3 0
1
0 0 1 0
1
end_operator
begin_operator
walk_lake_park__leave_s1-a695044a
0
2
0 0 1 2
0 3 2 0
1
end_operator
begin_operator
walk_lake_park__leave_s4-a695044a
0
2
0 0 1 2
0 3 6 0
1
end_operator
begin_operator
walk_lake_park__leave_s6-a695044a
0
2
0 0 1 2
0 3 8 0
1
end_operator
begin_operator
walk_lake_park__follow_s7-a695044a
0
3
0 0 1 2
0 3 11 12
0 4 -1 1
1
end_operator
begin_operator
walk_lake_park__free-a695044a
1
3 0
1
0 0 1 2
1
end_operator
begin_operator
pack_bread__follow_s0-a695044a
1
0 0
2
0 1 1 0
0 3 1 3
1
end_operator
begin_operator
pack_bread__follow_s3-a695044a
1
0 0
2
0 1 1 0
0 3 4 7
1
end_operator
begin_operator
pack_bread__follow_s0-2-a695044a
1
0 0
2
0 1 1 0
0 3 5 9
1
end_operator
begin_operator
pack_bread__follow_s3-2-a695044a
1
0 0
2
0 1 1 0
0 3 10 13
1
end_operator
begin_operator
pack_bread__free-a695044a
2
0 0
3 0
1
0 1 1 0
1
end_operator
begin_operator
pack_cheese__follow_s0-a695044a
1
0 0
2
0 2 1 0
0 3 1 4
1
end_operator
begin_operator
pack_cheese__follow_s2-a695044a
1
0 0
2
0 2 1 0
0 3 3 7
1
end_operator
begin_operator
pack_cheese__follow_s0-2-a695044a
1
0 0
2
0 2 1 0
0 3 5 10
1
end_operator
begin_operator
pack_cheese__follow_s2-2-a695044a
1
0 0
2
0 2 1 0
0 3 9 13
1
end_operator
begin_operator
pack_cheese__free-a695044a
2
0 0
3 0
1
0 2 1 0
1
end_operator
begin_operator
topq-escape-a695044a
2
3 1
4 0
3
0 0 0 2
0 1 1 0
0 2 1 0
6
end_operator
0
