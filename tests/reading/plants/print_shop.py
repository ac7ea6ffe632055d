"""A print shop's sheets. The sheets are invented and their right values are model-labelled."""

from datetime import datetime, time

from . import Case, Sheet

CASES = {
    "machines known by their shop names": Case(
        "Docket,CTP,B2 5-col,Guillotine 115,Buckle folder,Stitcher\n"
        "D24817,12,95,15,40,55\n"
        "D24820,6,30,10,18,22\n"
        "D24821,36,410,45,170,230\n"
        "D24826,8,48,25,20,16\n"
        "D24830,18,150,20,75,90\n",
        times=[[12, 95, 15, 40, 55], [6, 30, 10, 18, 22], [36, 410, 45, 170, 230],
               [8, 48, 25, 20, 16], [18, 150, 20, 75, 90]],
        clean=True,
    ),
    "makeready and run side by side": Case(
        "Ticket,Job title,Press MR (min),Press run (min),Die-cut MR (min),Die-cut run (min),"
        "Gluer MR (min),Gluer run (min)\n"
        "7731,Tea carton,35,80,50,95,25,60\n"
        "7734,Soap sleeve,25,30,40,35,20,28\n"
        "7735,Pill box,45,140,65,170,40,115\n"
        "7740,Pillow pack,30,22,45,26,35,18\n",
        times=[[115, 145, 85], [55, 75, 48], [185, 235, 155], [52, 71, 53]],
        unit="min",
    ),
    "german run lengths and speeds": Case(
        "Auftrag;Objekt;Auflage (Bg.);g/m²;Druck (Bg./h);Kaschieren (Bg./h);Stanzen (Bg./h)\n"
        "27-0104;Faltschachtel;12.000;350;8.000;3.000;4.000\n"
        "27-0107;Mappe;3.000;300;6.000;2.400;2.000\n"
        "27-0111;Türhänger;7.500;400;10.000;2.500;5.000\n"
        "27-0112;Aufsteller;1.500;450;6.000;2.000;1.200\n",
        times=[[1.5, 4, 3], [0.5, 1.25, 1.5], [0.75, 3, 1.5], [0.25, 0.75, 1.25]],
        unit="h", encoding="cp1252",
    ),
    "finishing minutes per thousand": Case(
        {
            "Bindery": Sheet([
                ["Job no", "Qty", "pp", "Fold (min per 1000)", "Gather (min per 1000)",
                 "PUR bind (min per 1000)", "3-knife (min per 1000)", "Quote £"],
                [50112, 2500, 96, 48, 30, 60, 24, 3180],
                [50115, 800, 240, 120, 55, 75, 30, 2460],
                [50119, 6000, 64, 32, 22, 50, 20, 4925],
                [50123, 1500, 128, 64, 36, 62, 26, 2290],
            ]),
        },
        times=[[120, 75, 150, 60], [96, 44, 60, 24], [192, 132, 300, 120], [96, 54, 93, 39]],
        unit="min",
    ),
    "job board with stock and sizes": Case(
        {
            "Board": Sheet(
                [
                    ["PRODUCTION BOARD - WEEK 1"],
                    ["Times are estimated minutes for the whole job"],
                    [],
                    ["Job", "Stock gsm", "W mm", "H mm", "Ups", "Inks", "Proof OK", "RIP", "Press",
                     "Lam", "Trim"],
                    ["Menu cards", 350, 148, 210, 4, "4/4", "Y", 5, 25, 20, 12],
                    ["Gig posters", 170, 297, 420, 1, "4/0", "Y", 8, 40, 35, 6],
                    ["Loyalty cards", 400, 85, 55, 21, "4/1", "Y", 3, 15, 14, 30],
                    ["Report covers", 300, 210, 297, 2, "4/0", "N", 6, 32, 28, 10],
                    ["Shelf talkers", 250, 99, 70, 16, "4/4", "Y", 10, 18, 16, 26],
                    [],
                    ["Nothing goes to press without a signed proof"],
                ],
                merged=("A1:K1", "A2:K2", "A11:K11"),
            ),
        },
        times=[[5, 25, 20, 12], [8, 40, 35, 6], [3, 15, 14, 30], [6, 32, 28, 10],
               [10, 18, 16, 26]],
        unit="min",
    ),
    "italian jobs with delivery days": Case(
        "Commessa;Lastre (ore);Stampa (ore);Piega (ore);Brossura (ore);Data consegna\n"
        "C27/031;0,5;3,25;2;4,5;13/01/2027\n"
        "C27/034;1,25;7,5;4,75;6;18/01/2027\n"
        "C27/035;0,25;1,5;0,75;1,25;12/01/2027\n"
        "C27/040;0,75;5;3,5;2,75;15/01/2027\n",
        times=[[0.5, 3.25, 2, 4.5], [1.25, 7.5, 4.75, 6], [0.25, 1.5, 0.75, 1.25],
               [0.75, 5, 3.5, 2.75]],
        unit="h", due=[64, 184, 40, 112], start="2027-01-11 08:00", clean=True,
    ),
    "durations formatted as clock times": Case(
        {
            "Labels": Sheet([
                ["Job", "Plate mount (h:mm)", "Flexo (h:mm)", "Slit/rewind (h:mm)"],
                ["Honey jar", time(0, 20), time(1, 45), time(0, 50)],
                ["Cider neck", time(0, 35), time(3, 10), time(1, 25)],
                ["Freezer blank", time(0, 5), time(0, 40), time(1, 5)],
                ["Shampoo front", time(0, 45), time(2, 30), time(0, 55)],
                ["Hazard diamond", time(0, 15), time(0, 55), time(0, 30)],
            ]),
        },
        times=[[20, 105, 50], [35, 190, 85], [5, 40, 65], [45, 150, 55], [15, 55, 30]],
        unit="min", clean=True,
    ),
    "either of two presses": Case(
        "Job,Plates (min),Press 1 (min),Press 2 (min),Cut (min),Pack (min)\n"
        "Parish newsletter,10,45,,15,10\n"
        "Seed catalogue,40,,260,50,35\n"
        "NCR pads,8,70,,30,15\n"
        "Election leaflet,12,,120,40,45\n"
        "Letterheads,6,25,,10,5\n"
        "Wall planner,14,,55,12,20\n",
        times=[[10, 45, 15, 10], [40, 260, 50, 35], [8, 70, 30, 15], [12, 120, 40, 45],
               [6, 25, 10, 5], [14, 55, 12, 20]],
        unit="min", clean=True,
    ),
    "mailing house with ranks and collections": Case(
        {
            "Drops": Sheet([
                ["Mailing", "Prio (1 = first)", "Laser mins", "Fold mins", "Enclose mins",
                 "Collection", "Postage £"],
                ["Rates reminder", 2, 140, 55, 110, datetime(2027, 1, 4, 17, 30), 5120.4],
                ["Charity appeal", 4, 220, 90, 185, datetime(2027, 1, 6, 12, 0), 7904],
                ["Recall notice", 1, 35, 15, 30, datetime(2027, 1, 4, 12, 0), 1287.5],
                ["Club renewals", 5, 50, 20, 45, datetime(2027, 1, 7, 17, 30), 960.75],
                ["Pension statement", 3, 175, 70, 160, datetime(2027, 1, 5, 16, 0), 6233.1],
            ]),
            "Meter reads": Sheet([
                ["Month", "Mono clicks", "Colour clicks"],
                ["Oct", 412300, 88150],
                ["Nov", 455870, 91420],
                ["Dec", 298110, 120660],
            ]),
        },
        times=[[140, 55, 110], [220, 90, 185], [35, 15, 30], [50, 20, 45], [175, 70, 160]],
        unit="min", due=[570, 3120, 240, 4890, 1920], most_urgent=2, start="2027-01-04 08:00",
    ),
    "swedish tab separated": Case(
        "Ordernr\tPlåt (tim)\tTryckpress (tim)\tSkärmaskin (tim)\tFalsmaskin (tim)\n"
        "88214\t0,3\t2,5\t0,4\t1,2\n"
        "88217\t0,8\t9,0\t1,1\t5,5\n"
        "88218\t0,2\t0,7\t0,3\t0,4\n"
        "88223\t0,5\t4,2\t0,9\t2,8\n",
        times=[[0.3, 2.5, 0.4, 1.2], [0.8, 9, 1.1, 5.5], [0.2, 0.7, 0.3, 0.4],
               [0.5, 4.2, 0.9, 2.8]],
        unit="h", encoding="cp1252", clean=True,
    ),
    "french tickets with the number written once": Case(
        {
            "Dossiers": Sheet(
                [
                    ["N° dossier", "Poste", "Calage (min)", "Roule (min)", "Gâche (feuilles)"],
                    ["D-1180", "Offset", 30, 75, 250],
                    [None, "Pelliculeuse", 15, 60, 40],
                    [None, "Massicot", 5, 20, 0],
                    ["D-1184", "Offset", 40, 130, 400],
                    [None, "Pelliculeuse", 15, 110, 60],
                    [None, "Massicot", 10, 35, 0],
                    ["D-1185", "Offset", 20, 18, 150],
                    [None, "Pelliculeuse", 10, 16, 25],
                    [None, "Massicot", 5, 24, 0],
                    ["D-1191", "Offset", 35, 52, 300],
                    [None, "Pelliculeuse", 20, 45, 35],
                    [None, "Massicot", 8, 14, 0],
                ],
                merged=("A2:A4", "A5:A7", "A8:A10", "A11:A13"),
            ),
        },
        times=[[105, 75, 25], [170, 125, 45], [38, 26, 29], [87, 65, 22]],
        unit="min",
    ),
    "screen room with a total column": Case(
        "Job,Expose (min),Carousel (min),Tunnel dryer (min),Fold & bag (min),Total (min)\n"
        '"Fun run tees, navy",20,185,60,75,340\n'
        '"Totes, natural",10,45,25,15,95\n'
        '"Hoodies, leavers",35,120,70,50,275\n'
        "Hi-vis vests,10,18,12,6,46\n",
        times=[[20, 185, 60, 75], [10, 45, 25, 15], [35, 120, 70, 50], [10, 18, 12, 6]],
        unit="min", clean=True,
    ),
    "estimates that were never calculated": Case(
        {
            "Wide format": Sheet([
                ["Job", "Area m2", "Flatbed (min)", "Laminator (min)", "Router (min)"],
                ["Site hoarding", 72, "=B2*2.5", "=B2*1.2+10", 40],
                ["Estate boards", 18, "=B3*2.5", "=B3*1.2+10", 35],
                ["Fascia panel", 6, "=B4*2.5", "=B4*1.2+10", 22],
                ["Expo wall", 30, "=B5*2.5", "=B5*1.2+10", 55],
            ]),
        },
        refusal="formula",
    ),
}  # fmt: skip
