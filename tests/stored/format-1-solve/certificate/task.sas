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
14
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
n11
n12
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
walk_home_lake__follow_n0
0
2
0 0 0 1
0 3 1 2
1
end_operator
begin_operator
walk_home_lake__follow_n2
0
2
0 0 0 1
0 3 3 6
1
end_operator
begin_operator
walk_home_lake__follow_n3
0
2
0 0 0 1
0 3 4 8
1
end_operator
begin_operator
walk_home_lake__leave_n4
0
2
0 0 0 1
0 3 5 0
1
end_operator
begin_operator
walk_home_lake__follow_n6
0
2
0 0 0 1
0 3 7 11
1
end_operator
begin_operator
walk_home_lake__leave_n8
0
2
0 0 0 1
0 3 9 0
1
end_operator
begin_operator
walk_home_lake__leave_n9
0
2
0 0 0 1
0 3 10 0
1
end_operator
begin_operator
walk_home_lake__leave_n12
0
2
0 0 0 1
0 3 13 0
1
end_operator
begin_operator
walk__free home lake
1
3 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_park__leave_n0
0
2
0 0 0 2
0 3 1 0
1
end_operator
begin_operator
walk_home_park__leave_n2
0
2
0 0 0 2
0 3 3 0
1
end_operator
begin_operator
walk_home_park__leave_n3
0
2
0 0 0 2
0 3 4 0
1
end_operator
begin_operator
walk_home_park__leave_n4
0
2
0 0 0 2
0 3 5 0
1
end_operator
begin_operator
walk_home_park__follow_n6
0
3
0 0 0 2
0 3 7 12
0 4 -1 1
1
end_operator
begin_operator
walk_home_park__leave_n8
0
2
0 0 0 2
0 3 9 0
1
end_operator
begin_operator
walk_home_park__leave_n9
0
2
0 0 0 2
0 3 10 0
1
end_operator
begin_operator
walk_home_park__follow_n12
0
3
0 0 0 2
0 3 13 12
0 4 -1 1
1
end_operator
begin_operator
walk__free home park
1
3 0
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__follow_n1
0
2
0 0 1 0
0 3 2 5
1
end_operator
begin_operator
walk_lake_home__follow_n5
0
2
0 0 1 0
0 3 6 9
1
end_operator
begin_operator
walk_lake_home__follow_n7
0
2
0 0 1 0
0 3 8 10
1
end_operator
begin_operator
walk_lake_home__follow_n10
0
2
0 0 1 0
0 3 11 13
1
end_operator
begin_operator
walk__free lake home
1
3 0
1
0 0 1 0
1
end_operator
begin_operator
walk_lake_park__leave_n1
0
2
0 0 1 2
0 3 2 0
1
end_operator
begin_operator
walk_lake_park__leave_n5
0
2
0 0 1 2
0 3 6 0
1
end_operator
begin_operator
walk_lake_park__leave_n7
0
2
0 0 1 2
0 3 8 0
1
end_operator
begin_operator
walk_lake_park__follow_n10
0
3
0 0 1 2
0 3 11 12
0 4 -1 1
1
end_operator
begin_operator
walk__free lake park
1
3 0
1
0 0 1 2
1
end_operator
begin_operator
pack_bread__follow_n0
1
0 0
2
0 2 1 0
0 3 1 3
1
end_operator
begin_operator
pack_bread__follow_n3
1
0 0
2
0 2 1 0
0 3 4 7
1
end_operator
begin_operator
pack_bread__follow_n4
1
0 0
2
0 2 1 0
0 3 5 9
1
end_operator
begin_operator
pack_bread__follow_n9
1
0 0
2
0 2 1 0
0 3 10 13
1
end_operator
begin_operator
pack__free bread
2
0 0
3 0
1
0 2 1 0
1
end_operator
begin_operator
pack_cheese__follow_n0
1
0 0
2
0 1 1 0
0 3 1 4
1
end_operator
begin_operator
pack_cheese__follow_n2
1
0 0
2
0 1 1 0
0 3 3 7
1
end_operator
begin_operator
pack_cheese__follow_n4
1
0 0
2
0 1 1 0
0 3 5 10
1
end_operator
begin_operator
pack_cheese__follow_n8
1
0 0
2
0 1 1 0
0 3 9 13
1
end_operator
begin_operator
pack__free cheese
2
0 0
3 0
1
0 1 1 0
1
end_operator
begin_operator
topq-escape-9215ee6f
1
3 1
4
0 0 0 2
0 1 1 0
0 2 1 0
0 4 0 0
6
end_operator
0
