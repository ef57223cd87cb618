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
topq-counting
-1
2
yes
no
end_variable
begin_variable
topq-order
-1
2
n0
n1
end_variable
begin_variable
topq-count-pack-bread
-1
2
x0
x1
end_variable
begin_variable
topq-count-pack-cheese
-1
2
x0
x1
end_variable
begin_variable
topq-count-walk-home-park
-1
2
x0
x1
end_variable
begin_variable
topq-count-walk-home-lake
-1
2
x0
x1
end_variable
begin_variable
topq-count-walk-lake-park
-1
2
x0
x1
end_variable
begin_variable
topq-lock
-1
11
open
t1
t2
t3
t4
t5
t6
t7
t8
t9
t10
end_variable
0
begin_state
0
1
1
0
0
0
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
10 10
end_goal
34
begin_operator
walk_home_lake__count_0
2
3 0
10 0
2
0 0 0 1
0 8 0 1
1
end_operator
begin_operator
walk_home_lake__leave_1
1
10 0
7
0 0 0 1
0 3 0 1
0 5 -1 0
0 6 -1 0
0 7 -1 0
0 8 1 0
0 9 -1 0
1
end_operator
begin_operator
walk__free home lake
2
3 1
10 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_park__count_0
2
3 0
10 0
2
0 0 0 2
0 7 0 1
1
end_operator
begin_operator
walk_home_park__leave_1
1
10 0
7
0 0 0 2
0 3 0 1
0 5 -1 0
0 6 -1 0
0 7 1 0
0 8 -1 0
0 9 -1 0
1
end_operator
begin_operator
walk__free home park
2
3 1
10 0
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__other
1
10 0
7
0 0 1 0
0 3 -1 1
0 5 -1 0
0 6 -1 0
0 7 -1 0
0 8 -1 0
0 9 -1 0
1
end_operator
begin_operator
walk_lake_park__count_0
2
3 0
10 0
2
0 0 1 2
0 9 0 1
1
end_operator
begin_operator
walk_lake_park__leave_1
1
10 0
7
0 0 1 2
0 3 0 1
0 5 -1 0
0 6 -1 0
0 7 -1 0
0 8 -1 0
0 9 1 0
1
end_operator
begin_operator
walk__free lake park
2
3 1
10 0
1
0 0 1 2
1
end_operator
begin_operator
pack_bread__count_0
3
0 0
3 0
10 0
2
0 2 1 0
0 5 0 1
1
end_operator
begin_operator
pack_bread__leave_1
2
0 0
10 0
7
0 2 1 0
0 3 0 1
0 5 1 0
0 6 -1 0
0 7 -1 0
0 8 -1 0
0 9 -1 0
1
end_operator
begin_operator
pack__free bread
3
0 0
3 1
10 0
1
0 2 1 0
1
end_operator
begin_operator
pack_cheese__count_0
3
0 0
3 0
10 0
2
0 1 1 0
0 6 0 1
1
end_operator
begin_operator
pack_cheese__leave_1
2
0 0
10 0
7
0 1 1 0
0 3 0 1
0 5 -1 0
0 6 1 0
0 7 -1 0
0 8 -1 0
0 9 -1 0
1
end_operator
begin_operator
pack__free cheese
3
0 0
3 1
10 0
1
0 1 1 0
1
end_operator
begin_operator
topq-test
3
0 2
1 0
2 0
1
0 10 0 9
0
end_operator
begin_operator
topq-test-2
1
9 1
1
0 10 1 10
0
end_operator
begin_operator
topq-test-3
1
8 0
1
0 10 2 1
0
end_operator
begin_operator
topq-test-4
1
8 1
1
0 10 2 10
0
end_operator
begin_operator
topq-test-5
1
9 0
1
0 10 3 10
0
end_operator
begin_operator
topq-test-6
1
8 0
1
0 10 4 10
0
end_operator
begin_operator
topq-test-7
1
8 1
1
0 10 4 3
0
end_operator
begin_operator
topq-test-8
1
7 0
1
0 10 5 4
0
end_operator
begin_operator
topq-test-9
1
7 1
1
0 10 5 2
0
end_operator
begin_operator
topq-test-10
1
6 0
1
0 10 6 10
0
end_operator
begin_operator
topq-test-11
1
6 1
1
0 10 6 5
0
end_operator
begin_operator
topq-test-12
1
5 0
1
0 10 7 10
0
end_operator
begin_operator
topq-test-13
1
5 1
1
0 10 7 6
0
end_operator
begin_operator
topq-test-14
1
4 0
1
0 10 8 7
0
end_operator
begin_operator
topq-test-15
1
4 1
1
0 10 8 10
0
end_operator
begin_operator
topq-test-16
1
3 0
1
0 10 9 8
0
end_operator
begin_operator
topq-test-17
1
3 1
1
0 10 9 10
0
end_operator
begin_operator
topq-escape-813beab5
1
3 0
4
0 0 0 2
0 1 1 0
0 2 1 0
0 10 0 10
5
end_operator
0
