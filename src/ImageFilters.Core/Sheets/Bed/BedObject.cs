using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>Cells on a bed that belong together, and the rectangle around them whose sides they follow best.</summary>
internal sealed class BedObject
{
    /// <summary>In cells: the shortest side of a sheet, which is a stamp's on an A4 bed.</summary>
    public const float SmallestSheet = 20;

    /// <summary>The share of a side that the cells must reach for it to be straight; and that of a rectangle's whole outline.</summary>
    public const float Straight = 0.85f, LeastStraightness = 0.6f;

    /// <summary>In cells: how far within its rectangle a straight edge may lie.</summary>
    private const float Tolerance = 2.5f;

    /// <summary>So many cells for each cell of a side's length may lie beyond it: a hair, or dust on the edge.</summary>
    private const float StrayShare = 0.1f;

    /// <summary>The first and last cell of each row and of each column.</summary>
    private readonly Vector2[] outline;

    public BedObject(int[] cells, Map map)
    {
        (Cells, outline) = (cells, OutlineOf(cells, map));
        double coarse = Enumerable.Range(-22, 45).MaxBy(step => CountOnSides(Quad.Around(outline, 2 * step), Tolerance)) * 2;
        double degrees =
            Enumerable.Range(-8, 17).Select(step => coarse + step / 4.0).MaxBy(angle => CountOnSides(Quad.Around(outline, angle), 1));
        Quad around = Quad.Around(outline, degrees);
        Box = Quad.Between([.. around.Sides.Select((side, index) => side.MovedIn(StrayDepth(side, around.LengthOf(index)) - 0.5f))]);
        Straightness = [.. Enumerable.Range(0, 4).Select(ShareFollowed)];
        VisibleSides = [.. Enumerable.Range(0, 4).Where(side => map.DepthOf(Box.Sides[side].At(Box.LengthOf(side) / 2)) > Tolerance)];
    }

    public int[] Cells { get; }

    /// <summary>In cells.</summary>
    public Quad Box { get; }

    /// <summary>For each side of <see cref="Box"/>, the share of its length that the cells reach.</summary>
    public float[] Straightness { get; }

    /// <summary>The sides that do not lie on the picture's border.</summary>
    public int[] VisibleSides { get; }

    public float Length => Math.Max(Box.Width, Box.Height);

    public float Breadth => Math.Min(Box.Width, Box.Height);

    public bool IsRectangle => Breadth >= SmallestSheet && Straightness.Average() >= LeastStraightness;

    [MethodImpl(HotLoop)]
    private static Vector2[] OutlineOf(int[] cells, Map map)
    {
        // For each row, and then for each column, the least and the greatest index.
        int[] firsts = new int[map.Height + map.Width], lasts = new int[firsts.Length];
        Array.Fill(firsts, int.MaxValue);
        foreach (int cell in cells)
        {
            (int row, int column) = (cell / map.Width, map.Height + cell % map.Width);
            (firsts[row], lasts[row]) = (Math.Min(firsts[row], cell), Math.Max(lasts[row], cell));
            (firsts[column], lasts[column]) = (Math.Min(firsts[column], cell), Math.Max(lasts[column], cell));
        }

        return [.. firsts.Zip(lasts).Where(ends => ends.First < int.MaxValue).SelectMany(ends => new[] { ends.First, ends.Second })
            .Distinct().Select(map.CentreOf)];
    }

    [MethodImpl(HotLoop)]
    private float CountOnSides(Quad box, float tolerance)
    {
        float count = 0;
        foreach (Vector2 point in outline)
        {
            count += Math.Max(0, 1 - box.DepthOf(point) / (2 * tolerance));
        }

        return count;
    }

    /// <summary>How far a side can move in, if only a few stray cells then lie beyond it and it comes to lie on a straight edge.</summary>
    private float StrayDepth(Line side, float length)
    {
        float[] depths = [.. outline.Select(side.DepthOf).Order()];
        int strays = (int)(StrayShare * length), edge = strays + (int)(length / 2);
        return edge < depths.Length && depths[edge] - depths[strays] < Tolerance && depths[strays] < length / 4 ? depths[strays] : 0;
    }

    private float ShareFollowed(int index)
    {
        const int Stretch = 3;
        Line side = Box.Sides[index];
        int followed = outline.Where(point => Math.Abs(side.DepthOf(point)) < Tolerance + 0.5f)
            .Select(point => (int)side.PositionOf(point) / Stretch).Distinct().Count();
        return Math.Min(1, Stretch * followed / Box.LengthOf(index));
    }
}
