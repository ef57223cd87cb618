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
topq-probe
-1
8
idle
p1
p2
p3
p4
p5
p6
found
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
1
0
end_state
begin_goal
5
0 2
1 0
2 0
4 0
10 0
end_goal
38
begin_operator
walk_home_lake__leave_n0
1
10 0
2
0 0 0 1
0 3 1 0
1
end_operator
begin_operator
walk_home_lake__leave_n1
1
10 0
2
0 0 0 1
0 3 2 0
1
end_operator
begin_operator
walk_home_lake__leave_n2
1
10 0
2
0 0 0 1
0 3 3 0
1
end_operator
begin_operator
walk_home_lake__follow_n3
1
10 0
3
0 0 0 1
0 3 4 5
0 5 -1 0
1
end_operator
begin_operator
walk__free home lake
1
3 0
2
0 0 0 1
0 10 0 1
1
end_operator
begin_operator
walk_home_park__leave_n0
1
10 0
2
0 0 0 2
0 3 1 0
1
end_operator
begin_operator
walk_home_park__leave_n1
1
10 0
2
0 0 0 2
0 3 2 0
1
end_operator
begin_operator
walk_home_park__leave_n2
1
10 0
2
0 0 0 2
0 3 3 0
1
end_operator
begin_operator
walk_home_park__follow_n3
1
10 0
5
0 0 0 2
0 3 4 6
0 4 -1 1
0 5 -1 0
0 6 -1 1
1
end_operator
begin_operator
walk__free home park
1
3 0
2
0 0 0 2
0 10 0 1
1
end_operator
begin_operator
walk_lake_home__other
0
4
0 0 1 0
0 3 -1 0
0 4 -1 0
0 10 0 1
1
end_operator
begin_operator
walk_lake_park__follow_n4
1
10 0
3
0 0 1 2
0 3 5 7
0 4 -1 1
1
end_operator
begin_operator
walk__free lake park
1
3 0
2
0 0 1 2
0 10 0 1
1
end_operator
begin_operator
pack_bread__follow_n0
2
0 0
10 0
4
0 2 1 0
0 3 1 2
0 7 -1 1
0 9 -1 0
1
end_operator
begin_operator
pack_bread__follow_n2
2
0 0
10 0
4
0 2 1 0
0 3 3 4
0 5 -1 1
0 8 -1 0
1
end_operator
begin_operator
pack__free bread
2
0 0
3 0
2
0 2 1 0
0 10 0 1
1
end_operator
begin_operator
pack_cheese__follow_n0
2
0 0
10 0
4
0 1 1 0
0 3 1 3
0 8 -1 1
0 9 -1 0
1
end_operator
begin_operator
pack_cheese__follow_n1
2
0 0
10 0
4
0 1 1 0
0 3 2 4
0 5 -1 1
0 7 -1 0
1
end_operator
begin_operator
pack__free cheese
2
0 0
3 0
2
0 1 1 0
0 10 0 1
1
end_operator
begin_operator
topq-probe
1
2 0
1
0 10 6 7
0
end_operator
begin_operator
topq-probe-2
1
2 1
1
0 10 6 0
0
end_operator
begin_operator
topq-probe-3
1
1 0
1
0 10 5 6
0
end_operator
begin_operator
topq-probe-4
1
1 1
1
0 10 5 0
0
end_operator
begin_operator
topq-probe-5
1
2 0
1
0 10 4 7
0
end_operator
begin_operator
topq-probe-6
1
2 1
1
0 10 4 7
0
end_operator
begin_operator
topq-probe-7
1
1 0
1
0 10 3 4
0
end_operator
begin_operator
topq-probe-8
1
1 1
1
0 10 3 4
0
end_operator
begin_operator
topq-probe-9
1
0 0
1
0 10 2 3
0
end_operator
begin_operator
topq-probe-10
1
0 2
1
0 10 2 5
0
end_operator
begin_operator
topq-probe-11
1
0 0
1
0 10 1 2
0
end_operator
begin_operator
topq-probe-12
1
0 1
1
0 10 1 0
0
end_operator
begin_operator
topq-probe-13
1
0 2
1
0 10 1 2
0
end_operator
begin_operator
topq-arrive
3
1 1
2 1
9 0
1
0 10 7 0
0
end_operator
begin_operator
topq-arrive-2
3
1 1
2 0
7 0
1
0 10 7 0
0
end_operator
begin_operator
topq-arrive-3
3
0 2
1 0
6 0
1
0 10 7 0
0
end_operator
begin_operator
topq-arrive-4
4
0 0
1 0
2 1
8 0
1
0 10 7 0
0
end_operator
begin_operator
topq-arrive-5
4
0 0
1 0
2 0
5 0
1
0 10 7 0
0
end_operator
begin_operator
topq-escape-f20019d4
1
3 1
5
0 0 0 2
0 1 1 0
0 2 1 0
0 4 0 0
0 10 0 0
5
end_operator
0
