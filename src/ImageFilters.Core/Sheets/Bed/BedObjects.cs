namespace ImageFilters.Sheets;

/// <summary>
/// Groups the cells on a bed into objects. A white paper on a white lid falls into pieces, its edge and its words, which are joined
/// where their rectangles overlap. Prints that touch are one piece, which is cut where that leaves only rectangles.
/// </summary>
internal sealed class BedObjects(BedMaps bed)
{
    /// <summary>In cells.</summary>
    private const float LongestDust = 6, SmallestArea = BedObject.SmallestSheet * BedObject.SmallestSheet;

    /// <summary>In cells: a line that is no wider is an edge's shadow, and belongs to a sheet within the second number of it.</summary>
    private const float WidestLine = 5, WidestBorder = 12;

    /// <summary>In cells: a blank line or two.</summary>
    private const float WidestGap = 8;

    /// <summary>In levels: what differs from the bed by more is no shadow between two prints.</summary>
    private const float DeepestShadow = 70;

    /// <summary>A bed with more pieces than this, beside those within a sheet, is a page of print or a pattern.</summary>
    private const int MostPieces = 400;

    private Map Cells => bed.Objects;

    /// <summary>Largest first; null if there are too many.</summary>
    public List<BedObject>? Find()
    {
        List<BedObject> objects = [];
        int pieces = 0;
        foreach (Component piece in WithoutFrame().Components().Where(piece => piece.Length >= LongestDust).OrderByDescending(BoxArea))
        {
            if (objects.Exists(known => known.IsRectangle && piece.Indices.All(cell => known.Box.DepthOf(Cells.CentreOf(cell)) > -1)))
            {
                continue;
            }

            if (++pieces > MostPieces)
            {
                return null;
            }

            foreach (BedObject part in Separate(new BedObject(piece.Indices, Cells)))
            {
                Add(objects, part);
            }
        }

        return [.. objects.OrderByDescending(found => found.Box.Area)];
    }

    private static int BoxArea(Component piece) => piece.Box.Width * piece.Box.Height;

    private static bool IsEdgeOf(BedObject line, BedObject sheet) =>
        line.Breadth <= WidestLine && sheet.IsRectangle && line.Length > sheet.Breadth / 2
        && Math.Abs(Math.IEEERemainder(line.Box.Degrees - sheet.Box.Degrees, 90)) < 1.5
        && line.Box.Corners.All(corner => sheet.Box.DepthOf(corner) > -WidestBorder);

    /// <summary>Many scanners show a thin dark frame, which would join all that touches it.</summary>
    private Map WithoutFrame()
    {
        const int Frame = 3;
        Map solid = Cells.Opened(Frame);
        return Cells.Where(cell => Cells.Has(cell) && (solid.Has(cell) || Cells.DepthOf(Cells.CentreOf(cell)) > Frame));
    }

    private void Add(List<BedObject> objects, BedObject added)
    {
        // Two prints whose corners overlap stay two. Words that no edge encloses are joined across the gaps between their lines.
        static bool IsOpen(BedObject found) => !found.IsRectangle || found.Straightness.Min() < BedObject.Straight;
        bool Belongs(BedObject other) => other.IsRectangle && added.IsRectangle
            ? other.Box.DepthOf(added.Box.Centre) > 0 || added.Box.DepthOf(other.Box.Centre) > 0
            : other.Box.Overlaps(added.Box, IsOpen(other) && IsOpen(added) ? -WidestGap : 0)
                || IsEdgeOf(added, other) || IsEdgeOf(other, added);
        while (objects.FindAll(Belongs) is { Count: > 0 } others)
        {
            objects.RemoveAll(others.Contains);
            added = new BedObject([.. added.Cells, .. others.SelectMany(other => other.Cells)], Cells);
        }

        objects.Add(added);
    }

    private List<BedObject> Separate(BedObject piece)
    {
        bool isSolid = piece.Cells.Length > 2 * SmallestArea;
        return (isSolid ? SeparateAtShadows(piece) ?? Cut(piece, depth: 5) : null) ?? [piece];
    }

    /// <summary>Prints that lie close are joined by their shadows alone. The parts of one, at a bright horizon, are ragged.</summary>
    private List<BedObject>? SeparateAtShadows(BedObject piece)
    {
        const float LeastCover = 0.85f;
        Map strong = Cells.MaskOf(Array.FindAll(piece.Cells, cell => bed.Difference[cell] > DeepestShadow));
        List<BedObject> parts = [.. strong.Components(eightConnected: false).Where(part => part.Area > SmallestArea)
            .Select(part => new BedObject(part.Indices, Cells)).Where(part => part.Straightness.Min() >= BedObject.Straight)];
        bool IsCovered(int cell) => parts.Exists(part => part.Box.DepthOf(Cells.CentreOf(cell)) > -BedSheets.WidestShadow);
        bool areApart = parts.All(part => parts.Count(other => other.Box.Overlaps(part.Box, 1)) == 1);
        return parts.Count > 1 && areApart && parts.Sum(part => part.Box.Area) > LeastCover * piece.Cells.Length
            && piece.Cells.Count(IsCovered) > 0.99 * piece.Cells.Length ? parts : null;
    }

    /// <summary>Two rectangles that do not overlap are separated by one of their sides. Null unless all the parts are rectangles.</summary>
    private List<BedObject>? Cut(BedObject piece, int depth)
    {
        const float LeastGain = 0.95f;
        if (piece.Straightness.Min() >= BedObject.Straight)
        {
            return [piece];
        }

        EdgeMap edges = EdgeMap.OfSteps([Cells.MaskOf(piece.Cells).Blurred(1)], least: 0.005f);
        BedObject[]? halves = (depth == 0 ? [] : HoughLines.Find(edges, _ => 1, most: 16))
            .Select(line => Halve(piece, line)).OfType<BedObject[]>().MinBy(pair => pair.Sum(half => half.Box.Area));
        if (halves is not null && halves.Sum(half => half.Box.Area) < LeastGain * piece.Box.Area
            && Cut(halves[0], depth - 1) is { } first && Cut(halves[1], depth - 1) is { } second)
        {
            return [.. first, .. second];
        }

        return piece.Straightness.Min() >= BedObject.LeastStraightness ? [piece] : null;
    }

    /// <summary>The cells on each side of a line, if both are enough for a sheet. Those on the line belong to neither.</summary>
    private BedObject[]? Halve(BedObject piece, Line line)
    {
        const float Kerf = 1.5f;
        float DepthOf(int cell) => line.DepthOf(Cells.CentreOf(cell));
        int[][] halves =
            [Array.FindAll(piece.Cells, cell => DepthOf(cell) > Kerf), Array.FindAll(piece.Cells, cell => DepthOf(cell) < -Kerf)];
        return halves.All(half => half.Length > SmallestArea) ? [.. halves.Select(half => new BedObject(half, Cells))] : null;
    }
}
