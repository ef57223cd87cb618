begin_version
3
end_version
begin_metric
1
end_metric
10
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
topq-diverged
-1
2
yes
no
end_variable
begin_variable
topq-error
-1
2
yes
no
end_variable
begin_variable
topq-state-s0
-1
3
unseen
seen
current
end_variable
begin_variable
topq-state-s1
-1
3
unseen
seen
current
end_variable
begin_variable
topq-state-s2
-1
3
unseen
seen
current
end_variable
begin_variable
topq-state-s3
-1
3
unseen
seen
current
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
1
2
0
0
0
0
end_state
begin_goal
5
0 2
1 0
2 0
4 1
9 0
end_goal
33
begin_operator
walk_home_lake__violet-leave_s0
1
4 1
3
0 0 0 1
0 3 1 0
0 5 2 1
1
end_operator
begin_operator
walk_home_lake__violet-leave_s1
1
4 1
3
0 0 0 1
0 3 1 0
0 6 2 1
1
end_operator
begin_operator
walk_home_lake__violet-leave_s2
1
4 1
3
0 0 0 1
0 3 1 0
0 7 2 1
1
end_operator
begin_operator
walk_home_lake__purple-free
2
3 0
4 1
1
0 0 0 1
1
end_operator
begin_operator
walk_home_park__blue-leave_s0
1
4 1
3
0 0 0 2
0 3 1 0
0 5 2 1
1
end_operator
begin_operator
walk_home_park__blue-leave_s1
1
4 1
3
0 0 0 2
0 3 1 0
0 6 2 1
1
end_operator
begin_operator
walk_home_park__black-follow_s2
2
3 1
4 1
4
0 0 0 2
0 7 2 1
0 8 0 2
0 9 -1 1
1
end_operator
begin_operator
walk_home_park__green-visit_s3
4
1 0
2 0
3 0
4 1
2
0 0 0 2
0 8 0 1
1
end_operator
begin_operator
walk_home_park__red-revisit_s3
4
1 0
2 0
3 0
8 1
2
0 0 0 2
0 4 1 0
1
end_operator
begin_operator
walk_home_park__orange-avoid
4
1 0
2 1
3 0
4 1
1
0 0 0 2
1
end_operator
begin_operator
walk_home_park__orange-avoid-2
3
1 1
3 0
4 1
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__green-visit_s2
4
1 0
2 0
3 0
4 1
2
0 0 1 0
0 7 0 1
1
end_operator
begin_operator
walk_lake_home__red-revisit_s2
4
1 0
2 0
3 0
7 1
2
0 0 1 0
0 4 1 0
1
end_operator
begin_operator
walk_lake_home__orange-avoid
4
1 0
2 1
3 0
4 1
1
0 0 1 0
1
end_operator
begin_operator
walk_lake_home__green-visit_s1
4
1 1
2 0
3 0
4 1
2
0 0 1 0
0 6 0 1
1
end_operator
begin_operator
walk_lake_home__red-revisit_s1
4
1 1
2 0
3 0
6 1
2
0 0 1 0
0 4 1 0
1
end_operator
begin_operator
walk_lake_home__green-visit_s0
4
1 1
2 1
3 0
4 1
2
0 0 1 0
0 5 0 1
1
end_operator
begin_operator
walk_lake_home__red-revisit_s0
4
1 1
2 1
3 0
5 1
2
0 0 1 0
0 4 1 0
1
end_operator
begin_operator
walk_lake_park__green-visit_s3
4
1 0
2 0
3 0
4 1
2
0 0 1 2
0 8 0 1
1
end_operator
begin_operator
walk_lake_park__red-revisit_s3
4
1 0
2 0
3 0
8 1
2
0 0 1 2
0 4 1 0
1
end_operator
begin_operator
walk_lake_park__orange-avoid
4
1 0
2 1
3 0
4 1
1
0 0 1 2
1
end_operator
begin_operator
walk_lake_park__orange-avoid-2
3
1 1
3 0
4 1
1
0 0 1 2
1
end_operator
begin_operator
pack_bread__black-follow_s0
3
0 0
3 1
4 1
3
0 2 1 0
0 5 2 1
0 6 0 2
1
end_operator
begin_operator
pack_bread__green-visit_s2
4
0 0
1 0
3 0
4 1
2
0 2 1 0
0 7 0 1
1
end_operator
begin_operator
pack_bread__red-revisit_s2
4
0 0
1 0
3 0
7 1
2
0 2 1 0
0 4 1 0
1
end_operator
begin_operator
pack_bread__green-visit_s1
4
0 0
1 1
3 0
4 1
2
0 2 1 0
0 6 0 1
1
end_operator
begin_operator
pack_bread__red-revisit_s1
4
0 0
1 1
3 0
6 1
2
0 2 1 0
0 4 1 0
1
end_operator
begin_operator
pack_cheese__blue-leave_s0
2
0 0
4 1
3
0 1 1 0
0 3 1 0
0 5 2 1
1
end_operator
begin_operator
pack_cheese__black-follow_s1
3
0 0
3 1
4 1
3
0 1 1 0
0 6 2 1
0 7 0 2
1
end_operator
begin_operator
pack_cheese__green-visit_s2
4
0 0
2 0
3 0
4 1
2
0 1 1 0
0 7 0 1
1
end_operator
begin_operator
pack_cheese__red-revisit_s2
4
0 0
2 0
3 0
7 1
2
0 1 1 0
0 4 1 0
1
end_operator
begin_operator
pack_cheese__orange-avoid
4
0 0
2 1
3 0
4 1
1
0 1 1 0
1
end_operator
begin_operator
topq-escape-de9d49ed
1
3 1
5
0 0 0 2
0 1 1 0
0 2 1 0
0 4 1 1
0 9 0 0
5
end_operator
0
