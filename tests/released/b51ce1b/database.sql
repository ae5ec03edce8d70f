-- Made-up data, as release b51ce1b stored it.
PRAGMA application_id = 1870094960;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE plan_sets (
            plan INTEGER NOT NULL REFERENCES plans ON DELETE CASCADE, key TEXT NOT NULL,
            lines REAL NOT NULL, PRIMARY KEY (plan, key));
INSERT INTO "plan_sets" VALUES(1,'ac44510c20cc2e1e',10.0);
INSERT INTO "plan_sets" VALUES(1,'c7ce8bfaaeddfb4e',20.0);
INSERT INTO "plan_sets" VALUES(1,'7a2293f54a26d291',28.0);
INSERT INTO "plan_sets" VALUES(1,'32fd64a45d603919',27.0);
INSERT INTO "plan_sets" VALUES(1,'0539e3959982174c',40.0);
INSERT INTO "plan_sets" VALUES(2,'ac44510c20cc2e1e',10.0);
INSERT INTO "plan_sets" VALUES(2,'c7ce8bfaaeddfb4e',20.0);
INSERT INTO "plan_sets" VALUES(2,'7803decfb5af8120',4.0);
INSERT INTO "plan_sets" VALUES(2,'7a2293f54a26d291',28.0);
INSERT INTO "plan_sets" VALUES(2,'32fd64a45d603919',27.0);
INSERT INTO "plan_sets" VALUES(2,'0539e3959982174c',40.0);
CREATE TABLE plans (
            id INTEGER PRIMARY KEY AUTOINCREMENT, date TEXT NOT NULL, version INTEGER NOT NULL,
            opens REAL NOT NULL, closes REAL NOT NULL, published_at REAL NOT NULL,
            published_by TEXT NOT NULL, document TEXT NOT NULL, UNIQUE (date, version));
INSERT INTO "plans" VALUES(1,'2026-03-04',1,1.77260039999999976156e+09,1.77262199999999976157e+09,1.79782218002256608015e+09,'lead@example.com','{"version":1,"settings":"version = 1\nday_start = \"06:00\"\nday_end = \"12:00\"\nloading_minutes = 10\ndocks = 3\nrelease_share = 0.95\ntime_zone = \"Europe/Brussels\"\ngoal = \"peak\"\nmethod = \"paper\"\nseed = 7\nsplit_above = 60.0\nhourly_cost = 31.5\nbalance_to_roster = true\nshifts = [\n    { name = \"Early\", start = \"06:00\", end = \"12:00\", pickers = { Pallets = 2, Upstairs = 1 } },\n]\nbreaks = [\n    { start = \"09:00\", minutes = 15.0 },\n]\ntimetable = [\n    { truck = \"Z\u00fcrich\", departure = \"12:10\", cutoff = \"08:00\" },\n]\n\n[minutes_per_line]\nPallets = 2.0\n\n[columns]\ntruck = \"Route\"\nzone = \"Area\"\ndeparture = [\n    \"Date\",\n    \"Time\",\n]\ncutoff = \"\"\nentered = \"Entered\"\nlines = \"Lines\"\norder = \"Order\"\n\n[keep]\n\"Work type\" = [\n    \"Pick\",\n]\n\n[zone_groups]\nUpstairs = [\n    \"M1\",\n    \"M2\",\n]\n\n[file]\nencoding = \"cp1252\"\nday_first = true\ndecimal_mark = \",\"\ndecimal_hours = false\nfill_down = false\nbin_characters = 2\ntime_zone = \"Europe/Brussels\"\n","date":"2026-03-04","orders_date":"2026-03-04","zones":["Pallets","Upstairs"],"first_open":0,"lower_bound":96.0,"rows_read":6,"notes":["Left out: 1 row (Work type is Put)."],"trucks":{"name":["Lyon","Metz","Z\u00fcrich"],"departure":[1772608200.0,1772622600.0,1772622600.0],"release":[1772598600.0,1772599200.0,1772607600.0],"dock":[1,2,1]},"sets":{"key":["ac44510c20cc2e1e","c7ce8bfaaeddfb4e","7a2293f54a26d291","32fd64a45d603919","0539e3959982174c"],"truck":[0,0,1,1,2],"zone":[0,1,0,0,1],"lines":[10.0,20.0,28.0,27.0,40.0],"part":[0,0,1,2,0],"pinned":[-1,-1,-1,-1,-1],"by_hand":[false,false,false,false,false],"wave":[0,0,1,2,2]},"rows":{"row":[2,4,4,5,3,6],"order":["007","009","009","010","008","011"],"lines":[10.0,28.0,2.0,25.0,20.0,40.0],"order_set":[0,2,3,3,1,4]}}');
INSERT INTO "plans" VALUES(2,'2026-03-04',2,1772600400.0,1772622000.0,1.79782218026204347605e+09,'lead@example.com','{"version":1,"settings":"version = 1\nday_start = \"06:00\"\nday_end = \"12:00\"\nloading_minutes = 10\ndocks = 3\nrelease_share = 0.95\ntime_zone = \"Europe/Brussels\"\ngoal = \"peak\"\nmethod = \"paper\"\nseed = 7\nsplit_above = 60.0\nhourly_cost = 31.5\nbalance_to_roster = true\nshifts = [\n    { name = \"Early\", start = \"06:00\", end = \"12:00\", pickers = { Pallets = 2, Upstairs = 1 } },\n]\nbreaks = [\n    { start = \"09:00\", minutes = 15.0 },\n]\ntimetable = [\n    { truck = \"Z\u00fcrich\", departure = \"12:10\", cutoff = \"08:00\" },\n]\n\n[minutes_per_line]\nPallets = 2.0\n\n[columns]\ntruck = \"Route\"\nzone = \"Area\"\ndeparture = [\n    \"Date\",\n    \"Time\",\n]\ncutoff = \"\"\nentered = \"Entered\"\nlines = \"Lines\"\norder = \"Order\"\n\n[keep]\n\"Work type\" = [\n    \"Pick\",\n]\n\n[zone_groups]\nUpstairs = [\n    \"M1\",\n    \"M2\",\n]\n\n[file]\nencoding = \"cp1252\"\nday_first = true\ndecimal_mark = \",\"\ndecimal_hours = false\nfill_down = false\nbin_characters = 2\ntime_zone = \"Europe/Brussels\"\n","date":"2026-03-04","orders_date":"2026-03-04","zones":["Pallets","Upstairs"],"first_open":1,"lower_bound":0.0,"rows_read":7,"notes":["Left out: 1 row (Work type is Put)."],"trucks":{"name":["Lyon","Metz","Z\u00fcrich"],"departure":[1772608200.0,1772622600.0,1772622600.0],"release":[1772600400.0,1772599200.0,1772607600.0],"dock":[1,2,1]},"sets":{"key":["ac44510c20cc2e1e","c7ce8bfaaeddfb4e","7803decfb5af8120","7a2293f54a26d291","32fd64a45d603919","0539e3959982174c"],"truck":[0,0,0,1,1,2],"zone":[0,1,0,0,0,1],"lines":[10.0,20.0,4.0,28.0,27.0,40.0],"part":[0,0,-1,1,2,0],"pinned":[0,0,-1,-1,5,-1],"by_hand":[false,false,false,false,true,false],"wave":[0,0,1,4,5,2]},"rows":{"row":[2,3,4,4,5,6,8],"order":["007","008","009","009","010","011","013"],"lines":[10.0,20.0,28.0,2.0,25.0,40.0,4.0],"order_set":[0,1,3,4,4,5,2]}}');
CREATE TABLE scenarios (name TEXT PRIMARY KEY, document TEXT NOT NULL);
INSERT INTO "scenarios" VALUES('Early Zürich','{"version": 1, "scenario": {"name": "Early Z\u00fcrich", "moves": [{"trucks": ["Z\u00fcrich"], "cutoff": -60, "departure": 30}], "volume": 1.2, "docks": 4, "breaks": [{"start": "10:00", "minutes": 20.0}], "minutes_per_line": {"Pallets": 1.5}, "split_above": 45.0}}');
CREATE TABLE site (id INTEGER PRIMARY KEY CHECK (id = 1), settings TEXT NOT NULL);
INSERT INTO "site" VALUES(1,'version = 1
day_start = "06:00"
day_end = "12:00"
loading_minutes = 10
docks = 3
release_share = 0.95
time_zone = "Europe/Brussels"
goal = "peak"
method = "paper"
seed = 7
split_above = 60.0
hourly_cost = 31.5
balance_to_roster = true
shifts = [
    { name = "Early", start = "06:00", end = "12:00", pickers = { Pallets = 2, Upstairs = 1 } },
]
breaks = [
    { start = "09:00", minutes = 15.0 },
]
timetable = [
    { truck = "Zürich", departure = "12:10", cutoff = "08:00" },
]

[minutes_per_line]
Pallets = 2.0

[columns]
truck = "Route"
zone = "Area"
departure = [
    "Date",
    "Time",
]
cutoff = ""
entered = "Entered"
lines = "Lines"
order = "Order"

[keep]
"Work type" = [
    "Pick",
]

[zone_groups]
Upstairs = [
    "M1",
    "M2",
]

[file]
encoding = "cp1252"
day_first = true
decimal_mark = ","
decimal_hours = false
fill_down = false
bin_characters = 2
time_zone = "Europe/Brussels"
');
CREATE TABLE ticks (
            date TEXT NOT NULL, key TEXT NOT NULL, done_at REAL NOT NULL, done_by TEXT NOT NULL,
            PRIMARY KEY (date, key));
INSERT INTO "ticks" VALUES('2026-03-04','ac44510c20cc2e1e',1.79782218005178499225e+09,'picker@example.com');
INSERT INTO "ticks" VALUES('2026-03-04','c7ce8bfaaeddfb4e',1.79782218005755424494e+09,'picker@example.com');
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('plans',2);
COMMIT;
