using System.Drawing;

namespace ImageFilters;

/// <summary>A connected component of a mask, or any other set of a map's indices, with its bounding box.</summary>
internal sealed class Component
{
    private readonly int mapWidth, mapHeight;

    [MethodImpl(HotLoop)]
    public Component(int[] indices, Map map)
    {
        (Indices, mapWidth, mapHeight) = (indices, map.Width, map.Height);
        (int left, int top, int right, int bottom) = (mapWidth, mapHeight, 0, 0);
        foreach (int index in indices)
        {
            (int y, int x) = Math.DivRem(index, mapWidth);
            (left, top, right, bottom) = (Math.Min(left, x), Math.Min(top, y), Math.Max(right, x + 1), Math.Max(bottom, y + 1));
        }

        Box = Rectangle.FromLTRB(left, top, right, bottom);
    }

    public int[] Indices { get; }

    public Rectangle Box { get; }

    public int Area => Indices.Length;

    /// <summary>The box's longer side.</summary>
    public int Length => Math.Max(Box.Width, Box.Height);

    /// <summary>The box's shorter side.</summary>
    public int Breadth => Math.Min(Box.Width, Box.Height);

    public bool TouchesBorder => Box.Left == 0 || Box.Top == 0 || Box.Right == mapWidth || Box.Bottom == mapHeight;

    [MethodImpl(HotLoop)]
    public double Sum(Map map)
    {
        double sum = 0;
        foreach (int index in Indices)
        {
            sum += map[index];
        }

        return sum;
    }

    public double Mean(Map map) => Sum(map) / Area;

    /// <summary>The indices of the smallest convex shape that holds the component.</summary>
    [MethodImpl(HotLoop)]
    public int[] ConvexHull()
    {
        // The left ends are negated, so that one envelope serves both sides.
        double[] lefts = new double[Box.Height], rights = new double[Box.Height];
        Array.Fill(lefts, double.NegativeInfinity);
        Array.Fill(rights, double.NegativeInfinity);
        foreach (int index in Indices)
        {
            (int y, int x) = Math.DivRem(index, mapWidth);
            (lefts[y - Box.Top], rights[y - Box.Top]) = (Math.Max(lefts[y - Box.Top], -x), Math.Max(rights[y - Box.Top], x));
        }

        RaiseToEnvelope(lefts);
        RaiseToEnvelope(rights);
        List<int> hull = [];
        for (int row = 0; row < Box.Height; row++)
        {
            for (int x = (int)Math.Round(-lefts[row]); x <= Math.Round(rights[row]); x++)
            {
                hull.Add((Box.Top + row) * mapWidth + x);
            }
        }

        return [.. hull];
    }

    /// <summary>The indices that lack a neighbour at a side. The indices must be in order, as a hull's are.</summary>
    [MethodImpl(HotLoop)]
    public int[] Outline()
    {
        bool Lacks(int index) => Array.BinarySearch(Indices, index) < 0;
        bool IsEnd(int rank) => rank == 0 || rank == Area - 1 || Indices[rank + 1] - Indices[rank - 1] != 2;
        return [.. Indices.Where((index, rank) => IsEnd(rank) || Lacks(index - mapWidth) || Lacks(index + mapWidth))];
    }

    /// <summary>Replaces the rows' ends by their upper convex envelope (Andrew's monotone chain).</summary>
    private static void RaiseToEnvelope(double[] ends)
    {
        List<int> corners = [];
        double Slope(int from, int to) => (ends[to] - ends[from]) / (to - from);
        foreach (int row in Enumerable.Range(0, ends.Length).Where(row => double.IsFinite(ends[row])))
        {
            while (corners.Count > 1 && Slope(corners[^2], corners[^1]) <= Slope(corners[^1], row))
            {
                corners.RemoveAt(corners.Count - 1);
            }

            corners.Add(row);
        }

        foreach ((int from, int to) in corners.Zip(corners.Skip(1)))
        {
            for (int row = from + 1; row < to; row++)
            {
                ends[row] = ends[from] + (row - from) * Slope(from, to);
            }
        }
    }
}
