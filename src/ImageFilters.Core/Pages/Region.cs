using System.Drawing;

namespace ImageFilters;

/// <summary>Places of a map that hang together, as indices, and the box around them.</summary>
internal sealed class Region
{
    private readonly int mapWidth, mapHeight;

    [MethodImpl(HotLoop)]
    public Region(int[] places, Map map)
    {
        (Places, mapWidth, mapHeight) = (places, map.Width, map.Height);
        (int left, int top, int right, int bottom) = (mapWidth, mapHeight, 0, 0);
        foreach (int place in places)
        {
            (int y, int x) = Math.DivRem(place, mapWidth);
            (left, top, right, bottom) = (Math.Min(left, x), Math.Min(top, y), Math.Max(right, x + 1), Math.Max(bottom, y + 1));
        }

        Box = Rectangle.FromLTRB(left, top, right, bottom);
    }

    public int[] Places { get; }

    public Rectangle Box { get; }

    public int Area => Places.Length;

    public int Length => Math.Max(Box.Width, Box.Height);

    public int Breadth => Math.Min(Box.Width, Box.Height);

    public bool TouchesBorder => Box.Left == 0 || Box.Top == 0 || Box.Right == mapWidth || Box.Bottom == mapHeight;

    /// <summary>The regions of a map's values above 0. Places that meet only at a corner belong together if <paramref name="diagonally"/>.</summary>
    [MethodImpl(HotLoop)]
    public static List<Region> AllOf(Map map, bool diagonally = true)
    {
        List<Region> regions = [];
        List<int> found = [];
        bool[] isTaken = new bool[map.Count];
        for (int start = 0; start < map.Count; start++)
        {
            if (isTaken[start] || !map.Has(start))
            {
                continue;
            }

            found.Clear();
            found.Add(start);
            isTaken[start] = true;
            for (int next = 0; next < found.Count; next++)
            {
                (int y, int x) = Math.DivRem(found[next], map.Width);
                for (int row = Math.Max(y - 1, 0); row <= Math.Min(y + 1, map.Height - 1); row++)
                {
                    int reach = diagonally || row == y ? 1 : 0, last = row * map.Width + Math.Min(x + reach, map.Width - 1);
                    for (int place = row * map.Width + Math.Max(x - reach, 0); place <= last; place++)
                    {
                        if (!isTaken[place] && map.Has(place))
                        {
                            isTaken[place] = true;
                            found.Add(place);
                        }
                    }
                }
            }

            regions.Add(new Region([.. found], map));
        }

        return regions;
    }

    [MethodImpl(HotLoop)]
    public double Sum(Map map)
    {
        double sum = 0;
        foreach (int place in Places)
        {
            sum += map[place];
        }

        return sum;
    }

    public double Mean(Map map) => Sum(map) / Area;

    /// <summary>The places of the smallest convex shape that holds the region.</summary>
    [MethodImpl(HotLoop)]
    public int[] Hull()
    {
        // The left ends are negated, so that one envelope serves both sides.
        double[] lefts = new double[Box.Height], rights = new double[Box.Height];
        Array.Fill(lefts, double.NegativeInfinity);
        Array.Fill(rights, double.NegativeInfinity);
        foreach (int place in Places)
        {
            (int y, int x) = Math.DivRem(place, mapWidth);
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

    /// <summary>The places that lack a neighbour at a side. The places must be in order, as a hull's are.</summary>
    [MethodImpl(HotLoop)]
    public int[] Outline()
    {
        bool Lacks(int place) => Array.BinarySearch(Places, place) < 0;
        bool IsEnd(int index) => index == 0 || index == Area - 1 || Places[index + 1] - Places[index - 1] != 2;
        return [.. Places.Where((place, index) => IsEnd(index) || Lacks(place - mapWidth) || Lacks(place + mapWidth))];
    }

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
