using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>
/// A sheet's edge on a white lid, which may be a step of two levels or a hairline of shadow, some way outside the sheet's print.
/// Averaging along the whole side brings it out of the noise.
/// </summary>
/// <param name="Side">On the edge, in cells.</param>
/// <param name="IsUnbroken">It shows all along the side.</param>
/// <param name="IsOfPaper">It is also paler than ink and has a bare margin within, unlike a paragraph or a frame.</param>
internal readonly record struct PaleEdge(Line Side, bool IsUnbroken, bool IsOfPaper)
{
    private const int Stations = 48;

    /// <summary>
    /// In pixels of the reduced page, between the samples of the profile. A change is measured over two times Span of them.
    /// </summary>
    private const float Spacing = 0.5f;

    private const int Span = 3;

    /// <summary>In levels. A scanner's streaks run along the picture's axes, so a side that does too needs the second.</summary>
    private const float LeastChange = 1.5f, LeastChangeAlongAxis = 3;

    /// <summary>An outline that takes more of the light is printed.</summary>
    private const float DeepestShadow = 0.4f;

    /// <summary>The darker parts of a bare margin have at least this share of the light of its lighter ones.</summary>
    private const float BareMargin = 0.95f;

    /// <summary>The outermost edge along a side; null if there is none.</summary>
    /// <param name="page">The picture.</param>
    /// <param name="box">A rectangle at the sheet's angle, in cells.</param>
    /// <param name="index">Of the side.</param>
    /// <param name="outward">How many cells beyond the side are searched.</param>
    public static PaleEdge? Find(ReducedPage page, Quad box, int index, float outward)
    {
        // What lies well outside the side and has gaps is a caption, or dust.
        PaleEdge? edge = Outermost(page, box, index, outward);
        bool isStray = edge is { IsUnbroken: false } && edge.Value.Side.DepthOf(box.Corners[index]) > BedSheets.WidestShadow;
        return isStray ? Outermost(page, box, index, BedSheets.WidestShadow) : edge;
    }

    private static PaleEdge? Outermost(ReducedPage page, Quad box, int index, float outward)
    {
        (Line start, float step) = (box.Sides[index].MovedIn(-outward), Spacing / page.GreyPerCell);
        int count = (int)((outward + BedSheets.WidestShadow) / step), shadow = (int)(BedSheets.WidestShadow / step);
        float[][] rows =
            [.. Enumerable.Range(0, count + 2 * Span).Select(row => LevelsAlong(page, start.MovedIn(row * step), box.LengthOf(index)))];
        float[] profile = [.. rows.Select(row => row[(Stations / 4)..^(Stations / 4)].Average())];
        float Level(int row) => profile[Math.Clamp(row, 0, profile.Length - 1)];
        float Change(int row, int span) => Level(row + span) - Level(row - span);

        float least = Math.Abs(Math.IEEERemainder(start.Degrees, 90)) < 0.5 ? LeastChangeAlongAxis : LeastChange;
        int first = Enumerable.Range(Span, count).FirstOrDefault(row => Math.Abs(Change(row, Span)) > least);
        if (first == 0)
        {
            return null;
        }

        // A shadow darkens up to the edge, and there the paper is lighter again. Without one, the edge is the first change.
        int turn = first + Span, sign = Math.Sign(Change(first, Span));
        while (turn < Math.Min(first + shadow, count) && sign * Change(turn, 1) > least / Span)
        {
            turn++;
        }

        int edge = Enumerable.Range(first, turn + 1 - first).MaxBy(row => sign * Change(row, 1));
        int rise = Enumerable.Range(turn, 2 * Span).MaxBy(row => Change(row, 1));
        float depth = sign * (profile[Math.Min(turn, count)] - profile[first - Span]);
        edge = sign < 0 && Change(rise, Span) > depth / 2 ? rise : edge;

        float[] levels = rows[Math.Min(turn, count)];
        bool isUnbroken = sign * (levels[sign < 0 ? Stations * 7 / 8 : Stations / 8] - profile[first - Span]) > depth / 2;
        float[] margin = rows[Math.Min(edge + shadow / 2, rows.Length - 1)];
        bool isBare = margin[Stations / 6] > BareMargin * margin[^(Stations / 6)];
        return new PaleEdge(start.MovedIn(edge * step), isUnbroken, isUnbroken && isBare && depth < DeepestShadow * profile[0]);
    }

    /// <summary>In rising order.</summary>
    [MethodImpl(HotLoop)]
    private static float[] LevelsAlong(ReducedPage page, Line line, float length)
    {
        float[] levels = new float[Stations];
        for (int i = 0; i < Stations; i++)
        {
            Vector2 point = page.GreyPerCell * line.At(length * (i + 2) / (Stations + 3));
            levels[i] = (page.Grey.Interpolate(point - line.Direction) + page.Grey.Interpolate(point + line.Direction)) / 2;
        }

        Array.Sort(levels);
        return levels;
    }
}
