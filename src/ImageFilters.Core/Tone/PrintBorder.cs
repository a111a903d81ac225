using System.Numerics;

namespace ImageFilters;

/// <summary>
/// Finds a print within its border, its mount or a scanner's bed. Those have not faded with it, so they would pass for its black or white.
/// A border is lines of one colour that end at a straight edge, on two sides or more: a single side may be a sky above the horizon.
/// </summary>
internal static class PrintBorder
{
    private const int Side = ToneSample.Side;

    /// <summary>How far a cell may be from the border's colour, as a share of the picture's range of levels.</summary>
    private const float Tolerance = 0.08f;

    /// <summary>
    /// The border's colour fills this much of its lines, which leaves room for dust, and no more than this of the print's.
    /// </summary>
    private const double PlainShare = 0.9, PrintShare = 0.03;

    /// <summary>An edge lies within this share of the print's depth. A print askew by 6 degrees needs that much, and an oval 0.2.</summary>
    private const double EdgeDepth = 0.13;

    /// <summary>
    /// In cells. The inset clears a soft edge and round corners. Anything smaller than the least is a thing on a plain ground.
    /// </summary>
    private const int Inset = 2, LeastPrint = Side / 5;

    /// <summary>The share of the way around a print that an inner border of one colour takes up.</summary>
    private const double RingShare = 0.75;

    private static readonly Area Whole = new(0, 0, Side, Side);

    /// <summary>The cells of a sample's grid that lie within the border; null if there is none.</summary>
    public static Area? Inside(Vector3[] cells)
    {
        float tolerance = Tolerance * Greatest(cells.Aggregate(Vector3.MaxNative) - cells.Aggregate(Vector3.MinNative));
        for (int side = 0; side < 4; side++)
        {
            Func<int, bool> isOuter = IsLike(MedianOf(CellsOf(Line(Whole, side, 0))));
            if (Inside(isOuter) is not { } print)
            {
                continue;
            }

            // A print that lies askew on a bed would keep wedges of its own border, unless both are taken off at once.
            int[] ring = [.. RingAround(print, isOuter)];
            Func<int, bool> isInner = ring.Length == 0 ? isOuter : IsLike(MedianOf(ring));
            return (ring.Count(isInner) > RingShare * ring.Length ? Inside(index => isOuter(index) || isInner(index)) : null) ?? print;
        }

        return null;

        Func<int, bool> IsLike(Vector3 colour) => index => Greatest(Vector3.Abs(cells[index] - colour)) <= tolerance;

        Vector3 MedianOf(IEnumerable<int> indices)
        {
            Vector3[] colours = [.. indices.Select(index => cells[index]).OrderBy(Vector3.Sum)];
            return colours[colours.Length / 2];
        }
    }

    /// <summary>
    /// The second cell within the border at both ends of each row and column of the print. The first may straddle the edge.
    /// </summary>
    private static IEnumerable<int> RingAround(Area print, Func<int, bool> isBorder)
    {
        IEnumerable<int[]> rows = Enumerable.Range(print.Top, print.Height).Select(y => CellsOf(Line(Whole, 1, y)).ToArray());
        IEnumerable<int[]> columns = Enumerable.Range(print.Left, print.Width).Select(x => CellsOf(Line(Whole, 0, x)).ToArray());
        return rows.Concat(columns).SelectMany(line => Second(line).Concat(Second(Enumerable.Reverse(line))));

        IEnumerable<int> Second(IEnumerable<int> line) => line.SkipWhile(isBorder).Skip(1).Take(1);
    }

    private static Area? Inside(Func<int, bool> isBorder)
    {
        int[] plain = [.. Enumerable.Range(0, 4).Select(side => FirstLine(Whole, side, Side, share => share < PlainShare) ?? Side)];
        Area box = Shrunk(Whole, plain);
        if (Math.Min(box.Width, box.Height) < LeastPrint)
        {
            return null;
        }

        int?[] edges = [.. plain.Select((lines, side) => lines == 0 ? null : EdgeOf(side))];
        int[] inner = [.. edges.Select((edge, side) => plain[side] == 0 ? 0 : (edge ?? 0) + Inset)];
        return edges.Count(edge => edge is not null) >= 2 ? Shrunk(box, inner) : null;

        // The ends of the lines are left out, since those of a print that is askew cross its other edges.
        int? EdgeOf(int side)
        {
            (int across, int down, bool isUpright) = (box.Width / 10, box.Height / 10, side % 2 == 0);
            Area middle = Shrunk(box, isUpright ? [0, down, 0, down] : [across, 0, across, 0]);
            return FirstLine(middle, side, (int)(EdgeDepth * (isUpright ? box.Width : box.Height)) + 1, share => share <= PrintShare);
        }

        int? FirstLine(Area area, int side, int lines, Func<double, bool> matches) => Enumerable.Range(0, lines)
            .Cast<int?>()
            .FirstOrDefault(depth => matches(CellsOf(Line(area, side, depth!.Value)).Average(index => isBorder(index) ? 1 : 0)));
    }

    /// <summary>Sides 0 to 3 are the left, the top, the right and the bottom.</summary>
    private static Area Line(Area area, int side, int depth) => side switch
    {
        0 => area with { Left = area.Left + depth, Right = area.Left + depth + 1 },
        1 => area with { Top = area.Top + depth, Bottom = area.Top + depth + 1 },
        2 => area with { Left = area.Right - depth - 1, Right = area.Right - depth },
        _ => area with { Top = area.Bottom - depth - 1, Bottom = area.Bottom - depth },
    };

    private static Area Shrunk(Area area, int[] by) => new(area.Left + by[0], area.Top + by[1], area.Right - by[2], area.Bottom - by[3]);

    private static IEnumerable<int> CellsOf(Area area) =>
        Enumerable.Range(0, area.Width * area.Height).Select(at => (area.Top + at / area.Width) * Side + area.Left + at % area.Width);

    private static float Greatest(Vector3 colour) => Math.Max(colour.X, Math.Max(colour.Y, colour.Z));
}
