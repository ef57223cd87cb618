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
topq-unlisted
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
topq-count-pack-cheese
-1
2
x0
x1
end_variable
begin_variable
topq-count-pack-bread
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
topq-count-walk-lake-home
-1
2
x0
x1
end_variable
begin_variable
topq-lock
-1
2
open
t1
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
0
0
end_state
begin_goal
4
0 2
1 0
2 0
11 1
end_goal
22
begin_operator
walk_home_lake__count_0-d7b348ed
1
11 0
2
0 0 0 1
0 8 0 1
1
end_operator
begin_operator
walk_home_lake__leave_1-d7b348ed
2
8 1
11 0
2
0 0 0 1
0 3 -1 0
1
end_operator
begin_operator
walk_home_park__count_0-d7b348ed
1
11 0
2
0 0 0 2
0 7 0 1
1
end_operator
begin_operator
walk_home_park__leave_1-d7b348ed
2
7 1
11 0
2
0 0 0 2
0 3 -1 0
1
end_operator
begin_operator
walk_lake_home__count_0-d7b348ed
1
11 0
2
0 0 1 0
0 10 0 1
1
end_operator
begin_operator
walk_lake_home__leave_1-d7b348ed
2
10 1
11 0
2
0 0 1 0
0 3 -1 0
1
end_operator
begin_operator
walk_lake_park__count_0-d7b348ed
1
11 0
2
0 0 1 2
0 9 0 1
1
end_operator
begin_operator
walk_lake_park__leave_1-d7b348ed
2
9 1
11 0
2
0 0 1 2
0 3 -1 0
1
end_operator
begin_operator
pack_bread__count_0-d7b348ed
2
0 0
11 0
2
0 2 1 0
0 6 0 1
1
end_operator
begin_operator
pack_bread__leave_1-d7b348ed
3
0 0
6 1
11 0
2
0 2 1 0
0 3 -1 0
1
end_operator
begin_operator
pack_cheese__count_0-d7b348ed
2
0 0
11 0
2
0 1 1 0
0 5 0 1
1
end_operator
begin_operator
pack_cheese__leave_1-d7b348ed
3
0 0
5 1
11 0
2
0 1 1 0
0 3 -1 0
1
end_operator
begin_operator
topq-test-d7b348ed
4
0 2
1 0
2 0
3 0
1
0 11 0 1
0
end_operator
begin_operator
topq-test-d7b348ed-2
4
0 2
1 0
2 0
5 0
1
0 11 0 1
0
end_operator
begin_operator
topq-test-d7b348ed-3
4
0 2
1 0
2 0
6 0
1
0 11 0 1
0
end_operator
begin_operator
topq-test-d7b348ed-4
5
0 2
1 0
2 0
7 0
8 0
1
0 11 0 1
0
end_operator
begin_operator
topq-test-d7b348ed-5
5
0 2
1 0
2 0
7 0
9 0
1
0 11 0 1
0
end_operator
begin_operator
topq-test-d7b348ed-6
5
0 2
1 0
2 0
7 0
10 1
1
0 11 0 1
0
end_operator
begin_operator
topq-test-d7b348ed-7
5
0 2
1 0
2 0
8 0
10 1
1
0 11 0 1
0
end_operator
begin_operator
topq-test-d7b348ed-8
5
0 2
1 0
2 0
7 1
9 1
1
0 11 0 1
0
end_operator
begin_operator
topq-test-d7b348ed-9
6
0 2
1 0
2 0
7 1
8 1
10 0
1
0 11 0 1
0
end_operator
begin_operator
topq-escape-d7b348ed
1
3 1
4
0 0 0 2
0 1 1 0
0 2 1 0
0 11 0 1
6
end_operator
0
