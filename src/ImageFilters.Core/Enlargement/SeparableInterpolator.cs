namespace ImageFilters;

/// <summary>
/// A tile seen along its rows or along its columns. <paramref name="First"/> is the picture's first index, counted from the tile's.
/// </summary>
internal readonly record struct Axis(
    int Step, int First, int Length, (int Start, int End) Range, int LineStep, int FirstLine, int EndLine, int Size)
{
    public int Last => First + Length - 1;

    public static Axis AlongRows(in Tile tile) =>
        new(1, -tile.Left, tile.ImageWidth, tile.Cover(tile.Margin), tile.Stride, -tile.Margin, tile.Height + tile.Margin, tile.Width);

    public static Axis AlongColumns(in Tile tile) =>
        new(tile.Stride, -tile.Top, tile.ImageHeight, tile.Cover(0), 1, 0, tile.Width, tile.Height);

    /// <summary>True for an index in the tile, or no more than <paramref name="around"/> beyond it.</summary>
    public bool Has(int index, int around) => index >= -around && index < Size + around;
}

/// <summary>Interpolates along the rows and then along the columns, with positions clamped to the picture.</summary>
internal abstract unsafe class SeparableInterpolator(EnlargementGrid grid) : Interpolator
{
    protected EnlargementGrid Grid { get; } = grid;

    public sealed override void Interpolate<V>(in Tile tile, Planes source, ReadOnlySpan<Planes> phases)
    {
        int factor = Grid.Factor;
        float** widened = stackalloc float*[factor];
        float** heightened = stackalloc float*[factor];
        for (int phase = 0; phase < factor; phase++)
        {
            widened[phase] = tile.NewPlane();
        }

        for (int colour = 0; colour < source.Count; colour++)
        {
            ExpandClamped<V>(tile, source[colour], Axis.AlongRows(tile), widened);
            for (int phaseX = 0; phaseX < factor; phaseX++)
            {
                for (int phaseY = 0; phaseY < factor; phaseY++)
                {
                    heightened[phaseY] = phases[phaseY * factor + phaseX][colour];
                }

                ExpandClamped<V>(tile, widened[phaseX], Axis.AlongColumns(tile), heightened);
            }
        }
    }

    /// <summary>Fills one plane for each phase along an axis.</summary>
    protected abstract void Expand<V>(in Tile tile, float* plane, Axis axis, float** phases)
        where V : unmanaged, ILanes<V>;

    /// <summary>Expands, and gives the positions that lie beyond the first or last pixel's centre the value of that pixel.</summary>
    private void ExpandClamped<V>(in Tile tile, float* plane, Axis axis, float** phases)
        where V : unmanaged, ILanes<V>
    {
        int used = tile.Scratch.Used;
        Expand<V>(tile, plane, axis, phases);
        tile.Scratch.Used = used;
        for (int phase = 0; phase < Grid.Factor; phase++)
        {
            double position = Grid.Position(phase);
            int edge = position < 0 ? axis.First : axis.Last;
            for (int line = axis.FirstLine; position != 0 && axis.Has(edge, 0) && line < axis.EndLine; line++)
            {
                int at = edge * axis.Step + line * axis.LineStep;
                phases[phase][at] = plane[at];
            }
        }
    }
}
