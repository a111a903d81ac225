namespace ImageFilters;

/// <summary>
/// Takes the light of clipped lamps out of a dark picture before it is deconvolved. A camera has flattened them, so no kernel explains
/// them, and they would send ripples far into their surroundings. They are put back afterwards as they were.
/// </summary>
internal sealed unsafe class Lamps
{
    /// <summary>Lamps are located in squares of so many pixels.</summary>
    private const int Cell = 8;

    /// <summary>From this level on a camera flattens highlights. They are lamps if their surroundings are darker than the second.</summary>
    private const float BrightLevel = 0.94f, DarkLevel = 0.5f;

    /// <summary>Near a lamp, light beyond so many times that of the surroundings is the lamp's.</summary>
    private const float OverSurroundings = 1.5f;

    private readonly Area frame;
    private readonly int across, down, around;

    /// <summary>For each cell, 1 if a lamp's trail may reach it.</summary>
    private readonly float[] isNear;

    /// <summary>Those cells and their neighbours, over which the lamp fades out.</summary>
    private readonly bool[] isReached;

    private Lamps(Area frame, int reach)
    {
        (this.frame, across, down) = (frame, TileShape.Parts(frame.Width, Cell), TileShape.Parts(frame.Height, Cell));
        (around, isNear, isReached) = (reach / Cell + 3, new float[across * down], new bool[across * down]);
    }

    /// <summary>Null if the picture has none.</summary>
    public static Lamps? In(Plane[] colours, Area frame, int reach, ToneResponse response)
    {
        var lamps = new Lamps(frame, reach);
        (float bright, float dark) = (response.Light(new(BrightLevel))[0], response.Light(new(DarkLevel))[0]);
        (float[] Means, float[] Peaks)[] cells = [.. colours.Select(lamps.Measure)];
        for (int cell = 0; cell < lamps.isNear.Length; cell++)
        {
            if (cells.Any(colour => colour.Peaks[cell] >= bright && lamps.IsDarkAround(colour.Means, cell, dark)))
            {
                lamps.Around(cell, reach / 2 / Cell + 1).ForEach(near => lamps.isNear[near] = 1);
                lamps.Around(cell, reach / 2 / Cell + 2).ForEach(near => lamps.isReached[near] = true);
            }
        }

        return lamps.isNear.Contains(1) ? lamps : null;
    }

    /// <summary>Moves the lamps' light from one colour's plane into another plane.</summary>
    [MethodImpl(HotLoop)]
    public void TakeOut(Plane colour, Plane taken)
    {
        (float[] means, float[] limits) = (Measure(colour).Means, new float[isNear.Length]);
        for (int cell = 0; cell < limits.Length; cell++)
        {
            limits[cell] = isReached[cell] ? OverSurroundings * Surroundings(means, cell) : 0;
        }

        taken.Span.Clear();
        for (int y = 0; y < frame.Height; y++)
        {
            for (int x = 0, at = (frame.Top + y) * colour.Width + frame.Left; x < frame.Width; x++, at++)
            {
                if (limits[y / Cell * across + x / Cell] > 0 && Interpolated(isNear, x, y) is > 0 and var share)
                {
                    taken.Samples[at] = share * Math.Max(0, colour.Samples[at] - Interpolated(limits, x, y));
                    colour.Samples[at] -= taken.Samples[at];
                }
            }
        }
    }

    /// <summary>
    /// The cells at the corners and the middles of the sides speak for the surroundings, so that a white sky is soon dismissed.
    /// </summary>
    private bool IsDarkAround(float[] means, int cell, float dark)
    {
        const int MostBright = 2;
        int bright = 0;
        for (int at = 0; at < 9; at++)
        {
            int x = Math.Clamp(cell % across + (at % 3 - 1) * around, 0, across - 1);
            int y = Math.Clamp(cell / across + (at / 3 - 1) * around, 0, down - 1);
            bright += means[y * across + x] < dark ? 0 : 1;
        }

        return bright <= MostBright;
    }

    /// <summary>The median, which the lamp itself hardly moves.</summary>
    private float Surroundings(float[] means, int cell)
    {
        List<float> sorted = Around(cell, around).ConvertAll(at => means[at]);
        sorted.Sort();
        return sorted[sorted.Count / 2] + 1e-4f;
    }

    private List<int> Around(int cell, int reach)
    {
        List<int> cells = [];
        for (int y = Math.Max(0, cell / across - reach); y <= Math.Min(down - 1, cell / across + reach); y++)
        {
            for (int x = Math.Max(0, cell % across - reach); x <= Math.Min(across - 1, cell % across + reach); x++)
            {
                cells.Add(y * across + x);
            }
        }

        return cells;
    }

    private float Interpolated(float[] cells, int x, int y)
    {
        float column = Math.Clamp((x + 0.5f) / Cell - 0.5f, 0, across - 1), row = Math.Clamp((y + 0.5f) / Cell - 0.5f, 0, down - 1);
        (int upper, int right) = ((int)row * across + (int)column, (int)column < across - 1 ? 1 : 0);
        int lower = (int)row < down - 1 ? upper + across : upper;
        return float.Lerp(
            float.Lerp(cells[upper], cells[upper + right], column % 1),
            float.Lerp(cells[lower], cells[lower + right], column % 1),
            row % 1);
    }

    [MethodImpl(HotLoop)]
    private (float[] Means, float[] Peaks) Measure(Plane colour)
    {
        float[] means = new float[isNear.Length], peaks = new float[isNear.Length];
        for (int y = 0; y < down * Cell; y += 2)
        {
            float* row = colour.Row(frame.Top + Math.Min(y, frame.Height - 1)) + frame.Left;
            for (int x = 0, first = y / Cell * across; x < across * Cell; x += 2)
            {
                float light = row[Math.Min(x, frame.Width - 1)];
                means[first + x / Cell] += light * (4f / (Cell * Cell));
                peaks[first + x / Cell] = float.MaxNative(peaks[first + x / Cell], light);
            }
        }

        return (means, peaks);
    }
}
