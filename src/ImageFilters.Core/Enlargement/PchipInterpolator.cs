namespace ImageFilters;

/// <summary>Fritsch and Carlson's monotone cubic, which never overshoots, with the three-point end rule of SciPy and MATLAB.</summary>
internal sealed unsafe class PchipInterpolator(EnlargementGrid grid) : SeparableInterpolator(grid)
{
    public override int Reach => 2;

    [MethodImpl(HotLoop)]
    protected override void Expand<V>(in Tile tile, float* plane, Axis axis, float** phases)
    {
        float* slopes = Slopes<V>(tile, plane, axis);
        nint step = axis.Step;
        for (int phase = 0; phase < Grid.Factor; phase++)
        {
            // The Hermite cubic on the interval that holds the position, at the fraction t of it.
            double before = Math.Floor(Grid.Position(phase)), t = Grid.Position(phase) - before;
            V riseWeight = (float)(t * t * (3 - 2 * t)), startWeight = (float)(t * (1 - t) * (1 - t)), endWeight = (float)(t * t * (t - 1));
            float* values = plane + (int)before * step, tangents = slopes + (int)before * step, result = phases[phase];
            for (nint i = axis.Range.Start; i < axis.Range.End; i += V.Count)
            {
                V value = V.Load(values + i);
                V fromTangents = startWeight * V.Load(tangents + i) + endWeight * V.Load(tangents + i + step);
                (value + riseWeight * (V.Load(values + i + step) - value) + fromTangents).Store(result + i);
            }
        }
    }

    /// <summary>The harmonic mean of the rises on both sides of a sample, and 0 at a peak or a trough.</summary>
    [MethodImpl(HotLoop)]
    private static float* Slopes<V>(in Tile tile, float* plane, Axis axis)
        where V : unmanaged, ILanes<V>
    {
        float* slopes = tile.NewPlane();
        nint step = axis.Step, reach = Tile.RoundUp(axis.Step);
        for (nint i = axis.Range.Start - reach; i < axis.Range.End + reach; i += V.Count)
        {
            V value = V.Load(plane + i);
            V before = value - V.Load(plane + i - step), after = V.Load(plane + i + step) - value;
            V product = before * after;
            (((product + product) / (before + after)) & (product > 0f)).Store(slopes + i);
        }

        SetEndSlopes(plane, slopes, axis, axis.First, 1);
        SetEndSlopes(plane, slopes, axis, axis.Last, -1);
        return slopes;
    }

    [MethodImpl(HotLoop)]
    private static void SetEndSlopes(float* plane, float* slopes, Axis axis, int end, int inwards)
    {
        int step = inwards * axis.Step;
        for (int line = axis.FirstLine; axis.Has(end, 1) && line < axis.EndLine; line++)
        {
            int at = end * axis.Step + line * axis.LineStep;
            float first = plane[at + step] - plane[at];
            float second = axis.Length > 2 ? plane[at + 2 * step] - plane[at + step] : first;
            float slope = (3 * first - second) / 2;
            slopes[at] = inwards * (slope * first <= 0 ? 0 : MathF.MinMagnitude(slope, 3 * first));
        }
    }
}
