"""A bakery's sheets. The sheets are invented and their right values are model-labelled."""

from datetime import time

from . import Case, Sheet

CASES = {
    "long proofs beside short mixes": Case(
        "Dough,Spiral (min),Divider (min),Prover (min),Deck (min),Slicer (min)\n"
        "White tin,12,8,55,32,10\n"
        "Sourdough boule,18,14,480,45,6\n"
        "Granary bloomer,13,9,60,35,9\n"
        "Seeded rye,9,11,150,70,12\n"
        "Soft baps,11,16,45,12,4\n",
        times=[[12, 8, 55, 32, 10], [18, 14, 480, 45, 6], [13, 9, 60, 35, 9],
               [9, 11, 150, 70, 12], [11, 16, 45, 12, 4]],
        unit="min", clean=True,
    ),
    "german baking slip with temperatures": Case(
        "Backzettel Nachtschicht;;;;;;;\n"
        "Alle Zeiten in Minuten je Charge;;;;;;;\n"
        "Art.-Nr.;Gebäck;Kneter;Teigtemp. °C;TA;Gärraum;Etagenofen;Ofentemp. °C\n"
        "110;Roggenmischbrot;9;27,5;172;50;60;250\n"
        "124;Dinkelvollkorn;14;25,0;178;45;55;230\n"
        "201;Schrippen;11,5;24,0;158;35;18;235\n"
        "230;Laugenbrezeln;10;22,5;150;20;13;220\n"
        "305;Hefezopf;16;26,0;152;40;28;180\n",
        times=[[9, 50, 60], [14, 45, 55], [11.5, 35, 18], [10, 20, 13], [16, 40, 28]],
        unit="min", encoding="cp1252",
    ),
    "french batches": Case(
        "Fournée;Pétrin (min);Façonneuse (min);Chambre de pousse (min);Four à sole (min)\n"
        "Tradition;14;12,5;75;22\n"
        "Ficelle;12;9;50;14\n"
        "Pain de campagne;16;7,5;120;45\n"
        "Bâtard aux noix;18;8;95;32\n",
        times=[[14, 12.5, 75, 22], [12, 9, 50, 14], [16, 7.5, 120, 45], [18, 8, 95, 32]],
        unit="min", encoding="cp1252", clean=True,
    ),
    "van departures as due times": Case(
        {
            "Night bake": Sheet([
                ["Product", "Route", "Mix (min)", "Mould (min)", "Prove (min)", "Bake (min)",
                 "Van leaves"],
                ["Farmhouse 800g", 2, 14, 18, 50, 34, time(5, 30)],
                ["Morning rolls", 1, 10, 25, 40, 12, time(4, 45)],
                ["Teacakes", 3, 15, 20, 55, 11, time(7, 0)],
                ["Cobs", 1, 12, 15, 45, 28, time(4, 45)],
                ["Iced fingers", 4, 13, 22, 48, 10, time(8, 15)],
            ]),
        },
        times=[[14, 18, 50, 34], [10, 25, 40, 12], [15, 20, 55, 11], [12, 15, 45, 28],
               [13, 22, 48, 10]],
        unit="min", due=[450, 405, 540, 405, 615], start="2027-01-04 22:00",
    ),
    "orders in batches and a recipe book": Case(
        {
            "Tuesday": Sheet([
                ["Order", "Customer", "Recipe", "Batches"],
                ["T-01", "Station kiosk", "Flapjack", 2],
                ["T-02", "School canteen", "Shortbread", 4],
                ["T-03", "Farm shop", "Brownie", 3],
                ["T-04", "Garden cafe", "Flapjack", 1],
                ["T-05", "Market stall", "Parkin", 2],
            ]),
            "Recipes": Sheet([
                ["Recipe", "Yield", "Planetary min/batch", "Depositor min/batch",
                 "Rack oven min/batch", "Oven °C"],
                ["Brownie", 96, 9, 6, 28, 170],
                ["Flapjack", 120, 6, 8, 22, 165],
                ["Lemon drizzle", 72, 11, 5, 35, 175],
                ["Parkin", 80, 8, 5, 55, 150],
                ["Shortbread", 144, 7, 10, 18, 160],
            ]),
            "Allergens": Sheet([
                ["Recipe", "Gluten", "Egg", "Milk", "Nuts"],
                ["Brownie", 1, 1, 1, 1],
                ["Flapjack", 1, 0, 1, 0],
                ["Lemon drizzle", 1, 1, 1, 0],
                ["Parkin", 1, 1, 1, 0],
                ["Shortbread", 1, 0, 1, 0],
            ]),
        },
        times=[[12, 16, 44], [28, 40, 72], [27, 18, 84], [6, 8, 22], [16, 10, 110]],
        unit="min",
    ),
    "dutch minutes per hundred": Case(
        "Artikel;Aantal;Uitrollen (min/100 st);Vullen (min/100 st);Inpakken (min/100 st);Prijs\n"
        "Gevulde koek;600;4,5;7;3;€ 1,35\n"
        "Appelflap;250;6;12;4;€ 1,95\n"
        "Saucijzenbroodje;400;5,5;9;3,5;€ 2,20\n"
        "Amandelstaaf;150;8;14;6;€ 4,75\n"
        "Totaal;1400;;;;\n",
        times=[[27, 42, 18], [15, 30, 10], [22, 36, 14], [12, 21, 9]],
        unit="min", encoding="utf-8-sig",
    ),
    "stations down the side with a crew column": Case(
        {
            "Viennoiserie": Sheet(
                [
                    ["Pastry room, minutes per run"],
                    [],
                    ["Station", "Crew", "Croissant", "Pain au choc", "Danish", "Cruffin",
                     "Palmier"],
                    ["Butter press", 1, 10, 10, 8, 6, 5],
                    ["Sheeter", 2, 42, 38, 30, 24, 20],
                    ["Make-up table", 3, 35, 40, 55, 28, 15],
                    ["Blast freezer", 1, 25, 25, 30, 20, 12],
                    ["Total", 7, 112, 113, 123, 78, 52],
                ],
                merged=("A1:G1",),
            ),
        },
        times=[[10, 42, 35, 25], [10, 38, 40, 25], [8, 30, 55, 30], [6, 24, 28, 20],
               [5, 20, 15, 12]],
        unit="min",
    ),
    "two plant lines in one list": Case(
        "SKU,Line,Mixer min,Prover min,Oven min,Bagger min\n"
        "Thick white,Line 1,22,58,24,35\n"
        "Medium wholemeal,Line 1,25,62,26,30\n"
        "Burger buns,Line 2,15,48,10,42\n"
        "Half and half,Line 1,23,60,25,28\n"
        "Hot dog rolls,Line 2,14,45,9,38\n"
        "Sub rolls,Line 2,16,50,12,26\n",
        refusal="lines",
    ),
    "finnish stages in a list": Case(
        "Tuote;Työvaihe;Kesto (min)\n"
        "Ruislimppu;Vaivaus;12\nRuislimppu;Nostatus;90\nRuislimppu;Paisto;65\n"
        "Korvapuusti;Vaivaus;15\nKorvapuusti;Nostatus;40\nKorvapuusti;Paisto;11,5\n"
        "Sämpylä;Vaivaus;9,5\nSämpylä;Nostatus;35\nSämpylä;Paisto;14\n"
        "Saaristolaisleipä;Vaivaus;8\nSaaristolaisleipä;Nostatus;110\n"
        "Saaristolaisleipä;Paisto;95\n",
        times=[[12, 90, 65], [15, 40, 11.5], [9.5, 35, 14], [8, 110, 95]],
        unit="min", encoding="cp1252", clean=True,
    ),
    "durations typed with their units": Case(
        "Cake,Cream up,Bake,Chill,Mask & pipe\n"
        "Victoria sponge,12 min,25 min,45 min,15 min\n"
        "Rich fruit,20 min,3 h,2 h,40 min\n"
        "Carrot,15 min,50 min,1 h,20 min\n"
        "Baked cheesecake,10 min,1 h 15 min,4 h,10 min\n",
        times=[[12, 25, 45, 15], [20, 180, 120, 40], [15, 50, 60, 20], [10, 75, 240, 10]],
        unit="min", clean=True,
    ),
    "spanish sections and staffing": Case(
        {
            "Obrador": Sheet(
                [
                    ["Parte de producción del obrador"],
                    ["Producto", "Harina (kg)", "Tiempos (min)", None, None, None, "Prioridad"],
                    [None, None, "Amasadora", "Boleadora", "Fermentadora", "Horno", None],
                    ["PANADERÍA"],
                    ["Barra", 75, 18, 25, 80, 22, "Media"],
                    ["Hogaza", 40, 20, 12, 140, 50, "Baja"],
                    ["Mollete", 25, 14, 18, 60, 9, "Media"],
                    ["BOLLERÍA"],
                    ["Roscón", 30, 28, 20, 160, 18, "Alta"],
                    ["Suizo", 12, 22, 10, 90, 12, "Baja"],
                    [],
                    ["Operarios por puesto", None, 1, 2, 1, 1],
                ],
                merged=("A1:G1", "A2:A3", "B2:B3", "C2:F2", "G2:G3", "A4:G4", "A8:G8"),
            ),
        },
        times=[[18, 25, 80, 22], [20, 12, 140, 50], [14, 18, 60, 9], [28, 20, 160, 18],
               [22, 10, 90, 12]],
        unit="min", most_urgent=3,
    ),
    "bagel board with no unit": Case(
        {
            "Sheet1": Sheet([
                ["Batch", "Former", "Retarder", "Kettle", "Seeder", "Revolver"],
                ["Plain", 24, 240, 9, 0, 17],
                ["Sesame", 18, 240, 7, 5, 17],
                ["Everything", 20, 210, 8, 7, 18],
                ["Pumpernickel", 9, 300, 4, 2, 21],
            ]),
            "Sheet2": Sheet([]),
        },
        times=[[24, 240, 9, 0, 17], [18, 240, 7, 5, 17], [20, 210, 8, 7, 18], [9, 300, 4, 2, 21]],
        clean=True,
    ),
}  # fmt: skip
