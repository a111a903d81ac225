using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>
/// Moves a rectangle that was found among the cells onto a sheet's edges, to a fraction of a pixel. Each side is approached from the
/// bed at many stations. The angle is the one at which most of their edges line up, and each side goes to the outermost of its edges
/// but for a few, so that a dark or ragged rim stays on the sheet and dust does not.
/// </summary>
internal static class BedEdges
{
    private const int Stations = 32;

    /// <summary>In cells, from the rectangle's side.</summary>
    private const float Outward = 2.5f, Inward = 4;

    /// <summary>In levels: more than the noise that is left in a station's mean.</summary>
    private const float LeastChange = 4;

    /// <summary>Shares of the stations: those that may lie beyond the side, and the least that must find an edge.</summary>
    private const float Strays = 0.2f, LeastSupport = 0.4f;

    /// <summary>In degrees.</summary>
    private const double MostTurn = 2, TurnStep = 0.04;

    /// <summary>The rectangle; and for each side, whether an edge lies on it.</summary>
    public static (Quad Box, bool[] IsOnEdge) Fit(ReducedPage page, BedMaps bed, Quad box)
    {
        List<Vector2>[] edges = [.. Enumerable.Range(0, 4).Select(side => EdgesAlong(page, bed, box.Sides[side], box.LengthOf(side)))];
        Line Turned(int side, double degrees) => new(
            box.Sides[side].At(box.LengthOf(side) / 2),
            Vector2.Transform(box.Sides[side].Direction, Matrix3x2.CreateRotation((float)double.DegreesToRadians(degrees))));
        float[] Depths(int side, double degrees) => [.. edges[side].Select(Turned(side, degrees).DepthOf).Order()];

        int steps = (int)(MostTurn / TurnStep);
        double turn = Enumerable.Range(-steps, 2 * steps + 1).Select(step => step * TurnStep).OrderBy(Math.Abs)
            .MaxBy(degrees => Enumerable.Range(0, 4).Sum(side => Agreement(Depths(side, degrees), 1f / page.GreyPerCell)));
        Line OnEdge(int side) =>
            Turned(side, turn).MovedIn(edges[side].Count < LeastSupport * Stations ? 0 : Depths(side, turn)[(int)(Strays * Stations)]);
        Quad fitted = Quad.Between([.. Enumerable.Range(0, 4).Select(OnEdge)]);
        bool IsOnEdge(Line side, int index) =>
            edges[index].Count(edge => Math.Abs(side.DepthOf(edge)) * page.GreyPerCell < 1) >= LeastSupport * Stations;
        return (fitted, [.. fitted.Sides.Select(IsOnEdge)]);
    }

    /// <summary>The pairs of sorted depths that are within a distance, each counted by how near it is.</summary>
    [MethodImpl(HotLoop)]
    private static float Agreement(float[] depths, float distance)
    {
        float sum = 0;
        for (int i = 0; i < depths.Length; i++)
        {
            for (int next = i + 1; next < depths.Length && depths[next] - depths[i] < distance; next++)
            {
                sum += distance - (depths[next] - depths[i]);
            }
        }

        return sum;
    }

    private static List<Vector2> EdgesAlong(ReducedPage page, BedMaps bed, Line side, float length)
    {
        (Line start, float step) = (side.MovedIn(-Outward), EdgeProfile.StepOf(page));
        List<Vector2> edges = [];
        foreach ((int station, EdgeProfile profile) in EdgeProfile.Across(page, start, length, Outward + Inward, Stations).Index())
        {
            float middle = EdgeProfile.PositionOf(station + 0.5f, Stations, length);
            if (profile.FindBed(bed.Bare.At(side.At(middle)), LeastChange) is { } bare
                && profile.FindEdge(bare, LeastChange, (int)(BedSheets.WidestShadow / step)) is { } edge)
            {
                edges.Add(start.MovedIn(edge * step).At(middle));
            }
        }

        return edges;
    }
}
