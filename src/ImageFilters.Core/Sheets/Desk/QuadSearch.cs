using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>Finds the quadrilaterals whose sides lie on edges, as cycles of four in the graph of lines and their corners.</summary>
internal static class QuadSearch
{
    /// <summary>How many cells outside the picture a corner may lie.</summary>
    public const float FarthestCorner = 25;

    /// <summary>The sine of the sharpest or bluntest corner, 50 degrees, which a sheet shows to a camera at a very low angle.</summary>
    private const float LeastTurn = 0.766f;

    /// <summary>In cells.</summary>
    private const float ShortestSide = 30;

    /// <summary>The share that must lie on an edge: of a side, and of its part next to a corner.</summary>
    private const float LeastSupport = 0.55f, LeastCornerSupport = 0.2f;

    private const int MostCandidates = 400;

    /// <summary>Best first.</summary>
    public static List<SheetCandidate> Find(DeskMaps maps, SideProfile[] sides)
    {
        List<Corner>[] corners = [.. sides.Select((_, index) => CornersAfter(index, sides, maps.Ground))];
        var best = new PriorityQueue<SheetCandidate, float>();
        for (int start = 0; start < sides.Length; start++)
        {
            AddCycles(start, sides, corners, best);
        }

        return [.. best.UnorderedItems.Select(item => item.Element).OrderByDescending(candidate => candidate.Score)];
    }

    /// <summary>Follows the cycles in which one line has the lowest number, so that each cycle is found once.</summary>
    [MethodImpl(HotLoop)]
    private static void AddCycles(int start, SideProfile[] sides, List<Corner>[] corners, PriorityQueue<SheetCandidate, float> best)
    {
        Corner?[] closing = [.. corners.Select((own, line) => line > start ? own.Find(corner => corner.Next == start) : null)];
        foreach (Corner first in corners[start].Where(corner => corner.Next > start))
        {
            foreach (Corner second in corners[first.Next])
            {
                if (second.Next <= start || ScoreOf(sides, first, second) is not { } firstScore)
                {
                    continue;
                }

                foreach (Corner third in corners[second.Next])
                {
                    float? sum = closing[third.Next] is { } fourth
                        ? firstScore + ScoreOf(sides, second, third) + ScoreOf(sides, third, fourth) + ScoreOf(sides, fourth, first)
                        : null;
                    if (sum is { } score && score > (best.Count < MostCandidates ? 0 : best.Peek().Score))
                    {
                        SideProfile[] cycle = [sides[start], sides[first.Next], sides[second.Next], sides[third.Next]];
                        best.Enqueue(new SheetCandidate(cycle, score), score);
                    }

                    if (best.Count > MostCandidates)
                    {
                        best.Dequeue();
                    }
                }
            }
        }
    }

    private static List<Corner> CornersAfter(int index, SideProfile[] sides, Map cells) =>
        [.. Enumerable.Range(0, sides.Length).Select(next => CornerBetween(sides, index, next, cells)).OfType<Corner>()];

    [MethodImpl(HotLoop)]
    private static Corner? CornerBetween(SideProfile[] sides, int index, int next, Map cells)
    {
        (Line before, Line after) = (sides[index].Line, sides[next].Line);
        if (before.TurnTo(after) < LeastTurn)
        {
            return null;
        }

        Vector2 point = before.Crossing(after);
        (float end, float start) = (before.PositionOf(point), after.PositionOf(point));
        bool isCorner = cells.DepthOf(point) > -FarthestCorner
            && sides[index].Support(end - ShortestSide, end) >= LeastCornerSupport
            && sides[next].Support(start, start + ShortestSide) >= LeastCornerSupport;
        return isCorner ? new Corner(end, next, start) : null;
    }

    [MethodImpl(AggressiveInlining)]
    private static float? ScoreOf(SideProfile[] sides, Corner from, Corner to) =>
        to.End - from.Start >= ShortestSide && sides[from.Next].Support(from.Start, to.End) >= LeastSupport
            ? sides[from.Next].Score(from.Start, to.End)
            : null;

    /// <summary>Where one side ends on its line, which line the next side has, and where on that it starts.</summary>
    private sealed record Corner(float End, int Next, float Start);
}
