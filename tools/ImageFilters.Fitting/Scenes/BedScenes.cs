using System.Numerics;

namespace ImageFilters.Fitting;

/// <summary>Scans two to six sheets on one A4 bed, each turned by up to 15 degrees, and joins pages into an open book.</summary>
public static class BedScenes
{
    private const double MostTurn = 15;

    private static readonly (string Name, int Least, int Most)[] Beds = [("white", 238, 253), ("grey", 90, 200), ("black", 5, 35)];

    /// <summary>The seed's remainder by 3 chooses a white, grey or black bed.</summary>
    /// <param name="sheets">In reading order.</param>
    /// <param name="seed">Of the bed and the sheets' places.</param>
    /// <param name="height">Of the scan, in pixels.</param>
    public static Scene Scan(RasterImage[] sheets, int seed, int height = 1754)
    {
        Random random = Randomness.Seeded(seed);
        (string bed, int least, int most) = Beds[seed % Beds.Length];
        (int width, double millimetre) = ((int)(height / Math.Sqrt(2)), height / 297.0);
        (float level, float slope) = (random.Between(least, most), random.Between(0, 0.03));
        var painting = new Painting(width, height, (x, _) => new Vector3(level * (1 - slope * x / width)));
        var shadow = new DropShadow(
            millimetre * random.Between(0, 0.25), millimetre * random.Between(0, 0.25), millimetre * random.Between(0.3, 0.8),
            random.Between(0.12, 0.4));

        int columns = sheets.Length > 2 ? 2 : 1, rows = (sheets.Length + columns - 1) / columns;
        (double cellWidth, double cellHeight) = ((double)width / columns, (double)height / rows);
        List<double[]> corners = [];
        foreach ((int index, RasterImage sheet) in sheets.Index())
        {
            Affine turned = Affine.Shift(-0.5, -0.5).Then(Affine.Scaling(sheet.Width, sheet.Height))
                .Then(Affine.Rotation(random.Between(-MostTurn, MostTurn)));
            (_, _, double right, double bottom) = turned.Bounds(0, 0, 1, 1);
            double scale = random.Between(0.75, 0.98) * Math.Min(cellWidth / 2 / right, cellHeight / 2 / bottom);
            double x = (index % columns + 0.5) * cellWidth + random.Between(-0.8, 0.8) * (cellWidth / 2 - scale * right);
            double y = (index / columns + 0.5) * cellHeight + random.Between(-0.3, 0.3) * (cellHeight / 2 - scale * bottom);
            Affine map = turned.Then(Affine.Scaling(scale, scale)).Then(Affine.Shift(x, y));
            painting.Lay(sheet, map, new Vector3(random.Between(0.95, 1)), shadow);
            corners.Add(Scene.CornersOf(map));
        }

        for (int speck = 0; speck < 8; speck++)
        {
            Affine place = Affine.Scaling(0.4 * millimetre, 0.6 * millimetre).Then(Affine.Shift(random.Next(width), random.Next(height)));
            painting.Lay(RasterImage.FromSamples(1, 1, 1, [(byte)random.Next(256)]), place, Vector3.One, shadow);
        }

        return new Scene(painting.ToImage(random, random.Between(0.5, 2.5)), bed, [.. corners]);
    }

    /// <summary>A print with a white border, which is a share of its shorter side.</summary>
    public static RasterImage WithBorder(RasterImage print, double share)
    {
        int border = (int)(share * Math.Min(print.Width, print.Height));
        bool IsBorder(int x, int y) => x < border || y < border || x >= print.Width + border || y >= print.Height + border;
        Vector3 ColourAt(int x, int y) => IsBorder(x, y) ? new Vector3(250, 249, 245) : Painting.ColourOf(print, x - border, y - border);
        return new Painting(print.Width + 2 * border, print.Height + 2 * border, ColourAt).ToImage(new Random(0), noise: 0);
    }

    /// <summary>Two pages side by side at the size of the right one, with a gutter's shadow or a spiral between them.</summary>
    public static RasterImage OpenBook(RasterImage left, RasterImage right, int seed, bool hasSpiral = false)
    {
        Random random = Randomness.Seeded(seed);
        (int width, int height) = (right.Width, right.Height);
        (float depth, float coils) = (random.Between(0.2, 0.7), random.Between(22, 40));
        (float leftReach, float rightReach) = (random.Between(0.01, 0.06), random.Between(0.01, 0.06));
        var painting = new Painting(2 * width, height, (x, y) =>
        {
            Vector3 paper = x < width
                ? Painting.ColourOf(left, x * left.Width / width, y * left.Height / height)
                : Painting.ColourOf(right, x - width, y);
            float across = (x + 0.5f - width) / width;
            if (!hasSpiral)
            {
                return paper * (1 - depth * MathF.Exp(across < 0 ? across / leftReach : -across / rightReach));
            }

            bool isCoil = Math.Abs(across) < 0.035 && (coils * y / height + 4 * across + 1) % 1 < 0.45;
            return paper * (isCoil || Math.Abs(across) < 0.004 ? 0.8f - depth : 1);
        });
        return painting.ToImage(random, noise: 1);
    }
}
