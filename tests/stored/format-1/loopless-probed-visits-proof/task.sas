begin_version
3
end_version
begin_metric
1
end_metric
12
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
7
diverged
n0
n1
n2
n3
n4
n5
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
begin_variable
topq-unvisited-s4
-1
2
yes
no
end_variable
begin_variable
topq-unvisited-s5
-1
2
yes
no
end_variable
begin_variable
topq-probe
-1
7
idle
p1
p2
p3
p4
p5
found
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
0
end_state
begin_goal
5
0 2
1 0
2 0
4 0
11 0
end_goal
37
begin_operator
walk_home_lake__leave_n0
1
11 0
2
0 0 0 1
0 3 1 0
1
end_operator
begin_operator
walk_home_lake__leave_n1
1
11 0
2
0 0 0 1
0 3 2 0
1
end_operator
begin_operator
walk_home_lake__leave_n2
1
11 0
2
0 0 0 1
0 3 3 0
1
end_operator
begin_operator
walk_home_lake__follow_n3
1
11 0
3
0 0 0 1
0 3 4 6
0 10 0 1
1
end_operator
begin_operator
walk__free home lake
1
3 0
2
0 0 0 1
0 11 0 1
1
end_operator
begin_operator
walk_home_park__leave_n0
1
11 0
2
0 0 0 2
0 3 1 0
1
end_operator
begin_operator
walk_home_park__leave_n1
1
11 0
2
0 0 0 2
0 3 2 0
1
end_operator
begin_operator
walk_home_park__leave_n2
1
11 0
2
0 0 0 2
0 3 3 0
1
end_operator
begin_operator
walk_home_park__follow_n3
1
11 0
4
0 0 0 2
0 3 4 5
0 4 -1 1
0 9 0 1
1
end_operator
begin_operator
walk__free home park
1
3 0
2
0 0 0 2
0 11 0 1
1
end_operator
begin_operator
walk_lake_home__other
0
4
0 0 1 0
0 3 -1 0
0 4 -1 0
0 11 0 1
1
end_operator
begin_operator
walk_lake_park__follow_n5
1
11 0
4
0 0 1 2
0 3 6 5
0 4 -1 1
0 9 0 1
1
end_operator
begin_operator
walk__free lake park
1
3 0
2
0 0 1 2
0 11 0 1
1
end_operator
begin_operator
pack_bread__follow_n0
2
0 0
11 0
3
0 2 1 0
0 3 1 2
0 6 0 1
1
end_operator
begin_operator
pack_bread__follow_n2
2
0 0
11 0
3
0 2 1 0
0 3 3 4
0 8 0 1
1
end_operator
begin_operator
pack__free bread
2
0 0
3 0
2
0 2 1 0
0 11 0 1
1
end_operator
begin_operator
pack_cheese__follow_n0
2
0 0
11 0
3
0 1 1 0
0 3 1 3
0 7 0 1
1
end_operator
begin_operator
pack_cheese__follow_n1
2
0 0
11 0
3
0 1 1 0
0 3 2 4
0 8 0 1
1
end_operator
begin_operator
pack__free cheese
2
0 0
3 0
2
0 1 1 0
0 11 0 1
1
end_operator
begin_operator
topq-probe
1
2 0
1
0 11 5 6
0
end_operator
begin_operator
topq-probe-2
1
2 1
1
0 11 5 0
0
end_operator
begin_operator
topq-probe-3
1
1 0
1
0 11 4 5
0
end_operator
begin_operator
topq-probe-4
1
1 1
1
0 11 4 0
0
end_operator
begin_operator
topq-probe-5
1
2 0
1
0 11 3 6
0
end_operator
begin_operator
topq-probe-6
1
2 1
1
0 11 3 6
0
end_operator
begin_operator
topq-probe-7
1
1 0
1
0 11 2 3
0
end_operator
begin_operator
topq-probe-8
1
1 1
1
0 11 2 3
0
end_operator
begin_operator
topq-probe-9
1
0 0
1
0 11 1 2
0
end_operator
begin_operator
topq-probe-10
1
0 1
1
0 11 1 4
0
end_operator
begin_operator
topq-probe-11
1
0 2
1
0 11 1 4
0
end_operator
begin_operator
topq-arrive
1
0 1
2
0 10 0 1
0 11 6 0
0
end_operator
begin_operator
topq-arrive-2
1
0 2
2
0 9 0 1
0 11 6 0
0
end_operator
begin_operator
topq-arrive-3
3
0 0
1 0
2 0
2
0 8 0 1
0 11 6 0
0
end_operator
begin_operator
topq-arrive-4
3
0 0
1 0
2 1
2
0 7 0 1
0 11 6 0
0
end_operator
begin_operator
topq-arrive-5
3
0 0
1 1
2 0
2
0 6 0 1
0 11 6 0
0
end_operator
begin_operator
topq-arrive-6
3
0 0
1 1
2 1
2
0 5 0 1
0 11 6 0
0
end_operator
begin_operator
topq-escape-1c4bea14
1
3 1
5
0 0 0 2
0 1 1 0
0 2 1 0
0 4 0 0
0 11 0 0
5
end_operator
0
