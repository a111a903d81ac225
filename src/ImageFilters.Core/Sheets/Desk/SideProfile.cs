using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>
/// How well each stretch of a line would serve as a sheet's side, as running sums, so that any stretch is judged at once.
/// </summary>
internal sealed class SideProfile
{
    /// <summary>What a cell without an edge costs, where one with a perfect edge gains 1.</summary>
    private const float GapCost = 0.5f;

    /// <summary>Beyond the picture there may be an edge or not.</summary>
    private const float UnseenSupport = 0.3f;

    /// <summary>The gain is multiplied by these where the edge is only a dark line, has no paper inside, or is darker inside.</summary>
    private const float LineOnly = 0.6f, NoPaper = 0.45f, DarkerInside = 0.7f;

    /// <summary>A faint line with more ink beyond it is a rule on the page.</summary>
    private const float MostInkOutside = 0.1f;

    /// <summary>In cells: how far a bent edge may stray from the line, and where the ground beside it is taken.</summary>
    private const int Stray = 2, Beside = 4, FartherIn = 14;

    /// <summary>A ground below this share of another is not the same paper.</summary>
    private const float Darker = 0.9f;

    private readonly float[] supports, scores;
    private readonly int half;

    [MethodImpl(HotLoop)]
    public SideProfile(DeskMaps maps, Line line)
    {
        var centre = new Vector2(maps.Ground.Width, maps.Ground.Height) / 2;
        Line = line with { Origin = line.At(line.PositionOf(centre)) };
        half = (int)(1.2f * centre.Length());
        (supports, scores) = (new float[2 * half + 1], new float[2 * half + 1]);
        for (int i = 0; i < 2 * half; i++)
        {
            Vector2 point = Line.At(i - half + 0.5f);
            (float support, float score) = maps.Ground.DepthOf(point) < 1 ? (UnseenSupport, 0) : Judge(maps, point, line.Inward);
            (supports[i + 1], scores[i + 1]) = (supports[i] + support, scores[i] + score);
        }
    }

    public Line Line { get; }

    /// <summary>The share of a stretch that lies on an edge.</summary>
    public float Support(float from, float to) => (supports[IndexOf(to)] - supports[IndexOf(from)]) / (to - from);

    public float Score(float from, float to) => scores[IndexOf(to)] - scores[IndexOf(from)];

    [MethodImpl(AggressiveInlining)]
    private static (float Support, float Score) Judge(DeskMaps maps, Vector2 point, Vector2 inward)
    {
        bool isStep = maps.Steps.RunsAlong(point, inward, Stray);
        bool IsFaintEdge() =>
            maps.InkDensity.At(point - 2 * Beside * inward) < MostInkOutside && maps.Faint.RunsAlong(point, inward, Stray / 2);
        bool IsPaperEnd() => maps.PaperEnds.RunsAlong(point, inward, Stray) && maps.Paper.At(point - Beside * inward) == 0;
        if (!isStep && !IsFaintEdge() && !maps.Bindings.RunsAlong(point, inward, Stray) && !IsPaperEnd())
        {
            return (0, -GapCost);
        }

        (Vector2 inside, Vector2 outside) = (point + Beside * inward, point - Beside * inward);
        bool hasPaper = maps.Paper.At(inside) > 0 || (!isStep && maps.Paper.At(inside + Beside * inward) > 0);

        // A rim that is darker than the paper farther in is a cover, or the sheet's shadow.
        bool isDarker = maps.Ground.At(inside) < Darker * Math.Max(maps.Ground.At(outside), maps.Ground.At(point + FartherIn * inward));
        return (1, (isStep ? 1 : LineOnly) * (hasPaper ? 1 : NoPaper) * (isDarker ? DarkerInside : 1));
    }

    private int IndexOf(float position) => Math.Clamp((int)(position + half), 0, 2 * half);
}
