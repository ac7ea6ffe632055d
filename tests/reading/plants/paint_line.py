"""A paint line's sheets. The sheets are invented and their right values are model-labelled."""

from datetime import date

from . import Case, Sheet

CASES = {
    "dip tanks in seconds": Case(
        "Flight bar,Degrease (s),Zn phos (s),DI rinse (s),E-coat (s),Stove (s)\n"
        "FB-03,240,150,30,180,1500\n"
        "FB-07,300,180,30,210,1800\n"
        "FB-08,180,120,45,135,1320\n"
        "FB-12,420,180,45,240,2400\n"
        "FB-15,240,135,30,165,1560\n",
        times=[[240, 150, 30, 180, 1500], [300, 180, 30, 210, 1800], [180, 120, 45, 135, 1320],
               [420, 180, 45, 240, 2400], [240, 135, 30, 165, 1560]],
        unit="s", clean=True,
    ),
    "powder log with colours and film build": Case(
        "Batch,RAL,Gloss %,DFT µm,Pretreat min,Booth min,Cure min,Cure °C,Powder kg,Masking\n"
        "PC-611,7016,30,80,22,35,20,180,14.5,0\n"
        "PC-612,9010,85,70,18,50,15,190,21,1\n"
        "PC-615,3020,85,90,25,20,25,180,6.2,0\n"
        "PC-616,9005,10,60,15,65,12,200,27.8,1\n"
        "PC-619,6005,70,100,30,28,30,180,11,0\n",
        times=[[22, 35, 20], [18, 50, 15], [25, 20, 25], [15, 65, 12], [30, 28, 30]],
        unit="min",
    ),
    "turkish stations": Case(
        "İş Emri;Yağ Alma (dk);Kumlama (dk);Boya Kabini (dk);Fırın (dk)\n"
        "İE-2041;12;35;28,5;40\n"
        "İE-2042;8;90;45;40\n"
        "İE-2046;15;22,5;18;25\n"
        "İE-2049;10;140;62;55\n",
        times=[[12, 35, 28.5, 40], [8, 90, 45, 40], [15, 22.5, 18, 25], [10, 140, 62, 55]],
        unit="min", encoding="cp1254", clean=True,
    ),
    "seconds a part and a lot size": Case(
        "Lot,Part,Pcs,Colour code,Flame (sec/pc),Primer (sec/pc),Base (sec/pc),Clear (sec/pc)\n"
        "L0451,Mirror cap,240,731,6,11,18,14\n"
        "L0452,Spoiler,36,405,25,48,80,62\n"
        "L0455,Door handle,400,731,3,5,9,7\n"
        "L0458,Bumper fascia,48,118,40,75,130,95\n",
        times=[[1440, 2640, 4320, 3360], [900, 1728, 2880, 2232], [1200, 2000, 3600, 2800],
               [1920, 3600, 6240, 4560]],
        unit="s",
    ),
    "german time and temperature under each station": Case(
        {
            "KW 01": Sheet(
                [
                    ["Belegung Pulveranlage"],
                    ["Los", "Farbton", "Vorbehandlung", None, "Pulverkabine", None,
                     "Einbrennofen", None, "Liefertermin"],
                    [None, None, "min", "pH", "min", "kV", "min", "°C", None],
                    ["L-5501", "RAL 7035", 18, 4.8, 42, 70, 25, 180, date(2027, 1, 5)],
                    ["L-5502", "DB 703", 24, 5.1, 30, 60, 35, 190, date(2027, 1, 4)],
                    ["L-5506", "RAL 9016", 15, 4.9, 55, 80, 20, 180, date(2027, 1, 7)],
                    ["L-5509", "RAL 5010", 20, 5.0, 26, 65, 30, 170, date(2027, 1, 6)],
                    ["Summe", None, "=SUM(C4:C7)", None, "=SUM(E4:E7)", None, "=SUM(G4:G7)"],
                ],
                merged=("A1:I1", "A2:A3", "B2:B3", "C2:D2", "E2:F2", "G2:H2", "I2:I3"),
            ),
        },
        times=[[18, 42, 25], [24, 30, 35], [15, 55, 20], [20, 26, 30]],
        unit="min", due=[2520, 1080, 5400, 3960], start="2027-01-04 06:00",
    ),
    "hours for drying and minutes for the rest": Case(
        "Item,Shotblast (min),Zinc primer (min),Drying room (h),Topcoat (min)\n"
        "Stair stringers,45,30,4,40\n"
        "Lintels,20,15,2.5,18\n"
        "Hopper,110,65,8,85\n"
        "Bollards,25,20,3,30\n"
        "Gantry legs,80,50,6,70\n",
        times=[[45, 30, 240, 40], [20, 15, 150, 18], [110, 65, 480, 85], [25, 20, 180, 30],
               [80, 50, 360, 70]],
        unit="min", clean=True,
    ),
    "orders that name a paint system": Case(
        {
            "Read me": Sheet([["Add orders on Intake. Only the lab may change Systems."]]),
            "Intake": Sheet([
                ["Ticket", "Goods", "System", "Racks", "Rush"],
                ["T-901", "Fence panels", "EXT-2", 6, "no"],
                ["T-902", "Locker doors", "INT-1", 3, "no"],
                ["T-904", "Jetty brackets", "MAR-3", 2, "yes"],
                ["T-907", "Shelf uprights", "INT-1", 8, "no"],
            ]),
            "Systems": Sheet([
                ["System", "Target µm", "Hang (min/rack)", "Wash (min/rack)", "Spray (min/rack)",
                 "Unhang (min/rack)"],
                ["INT-1", 60, 5, 4, 6, 3],
                ["EXT-2", 120, 7, 6, 11, 4],
                ["MAR-3", 240, 8, 12, 22.5, 5],
            ]),
        },
        times=[[42, 36, 66, 24], [15, 12, 18, 9], [16, 24, 45, 10], [40, 32, 48, 24]],
        unit="min", most_urgent=2,
    ),
    "joinery lacquer stages as rows": Case(
        {
            "Spray shop": Sheet([
                ["Stage (minutes)", "Shaker doors", "Oak treads", "Wardrobe ends", "Sash frames",
                 "Plinths"],
                ["Wide-belt", 40, 25, 18, 30, 8],
                ["Sealer", 55, 20, 24, 48, 10],
                ["Denib", 70, 15, 20, 85, 6],
                ["2K topcoat", 65, 28, 30, 60, 12],
            ]),
        },
        times=[[40, 55, 70, 65], [25, 20, 15, 28], [18, 24, 20, 30], [30, 48, 85, 60],
               [8, 10, 6, 12]],
        unit="min", clean=True,
    ),
    "held loads and a broken cost column": Case(
        {
            "Today": Sheet(
                [
                    ["Load", "Area m²", "Mask (min)", "Chromate (min)", "Etch prime (min)",
                     "Wet spray (min)", "Low bake (min)", "£/m²"],
                    ["A-71", 12.5, 30, 15, 14, 26, 40, 18.4],
                    ["A-72", None, 12, 15, 8, 15, 30, "#DIV/0!"],
                    ["A-74 HOLD", 9, 25, 15, "#REF!", 20, 40, 21],
                    ["A-75", 31, 75, 20, 32, 58, 45, 15.9],
                    ["A-78", 4.2, 18, 10, 6, 11, 30, 29.5],
                    ["Shift capacity", None, 450, 450, 450, 450, 480],
                ],
                hidden=(4, "D"),
            ),
        },
        times=[[30, 14, 26, 40], [12, 8, 15, 30], [75, 32, 58, 45], [18, 6, 11, 30]],
        unit="min",
    ),
    "portuguese steps with a unit column": Case(
        "OP;Seq.;Posto;Tempo;Unid.\n"
        "4410;1;Jateamento;40;min\n4410;2;Cabine;25;min\n4410;3;Estufa;1,5;h\n"
        "4413;1;Jateamento;1,25;h\n4413;2;Cabine;50;min\n4413;3;Estufa;2;h\n"
        "4414;1;Jateamento;15;min\n4414;2;Cabine;12;min\n4414;3;Estufa;45;min\n"
        "4419;1;Jateamento;55;min\n4419;2;Cabine;35;min\n4419;3;Estufa;1;h\n",
        times=[[40, 25, 90], [75, 50, 120], [15, 12, 45], [55, 35, 60]],
        unit="min", clean=True,
    ),
    "wheel refinishing with promised times": Case(
        "Tag,Strip tank (min),Bead blast (min),Powder (min),Diamond cut (min),Lacquer (min),"
        "Due\n"
        "W-118,90,25,30,60,20,2027-01-04 16:00\n"
        "W-119,120,40,35,0,22,2027-01-05 10:30\n"
        "W-121,45,8,10,18,7,2027-01-04 13:00\n"
        "W-124,150,35,32,85,25,2027-01-05 17:00\n",
        times=[[90, 25, 30, 60, 20], [120, 40, 35, 0, 22], [45, 8, 10, 18, 7],
               [150, 35, 32, 85, 25]],
        unit="min", due=[510, 1620, 330, 2010], start="2027-01-04 07:30", clean=True,
    ),
    "coil line plan under a title": Case(
        {
            "Plan": Sheet(
                [
                    ["Coil coating line - run plan"],
                    ["Form PL-07, rev. C"],
                    [],
                    [None, "Coil", "Uncoiler (min)", "Chem coater (min)", "Roll coater (min)",
                     "Recoiler (min)"],
                    [None, "K70231", 6, 34, 41, 7],
                    [None, "K70238", 5, 19, 23.5, 6],
                    [None, "K70240", 9, 72, 88, 11],
                    [None, "K70244", 6, 27, 52, 8],
                    [None, "K70251", 4, 12, 15, 5],
                    [None, "K70252", 8, 58, 64, 9],
                    [],
                    ["Checked by: ________"],
                ],
                merged=("A1:F1",),
            ),
        },
        times=[[6, 34, 41, 7], [5, 19, 23.5, 6], [9, 72, 88, 11], [6, 27, 52, 8], [4, 12, 15, 5],
               [8, 58, 64, 9]],
        unit="min", clean=True,
    ),
}  # fmt: skip
