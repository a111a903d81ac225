namespace ImageFilters;

/// <summary>
/// Each output pixel is its source pixel and a network's correction. For a source pixel the network gives those of every phase, colour by
/// colour.
/// </summary>
/// <param name="image">The source.</param>
/// <param name="factor">2, 3 or 4.</param>
/// <param name="hints">Of the source.</param>
/// <param name="cancellation">Stops it within a tile.</param>
internal sealed unsafe class LearnedInterpolator(RasterImage image, int factor, EnlargerHints hints, CancellationToken cancellation)
    : Interpolator
{
    /// <summary>
    /// A correction is at most so many times the range of the source pixels nearby, so that what is flat stays exactly flat.
    /// </summary>
    private const float MostOfRange = 1.5f;

    private static readonly Lazy<Network> Enlarger = Network.Embedded("enlarger");

    private readonly PictureCells input = new(image, side: 1, hints.ToPlanes(factor), hints.Original ?? image);
    private readonly bool isGrey = image.IsGrey();

    public override int Reach => 2;

    public override TileShape ShapeFor(int margin, int factor) => TileShape.Fewest(image.Width, image.Height, 512, 768 / factor, margin);

    public override void Interpolate<V>(in Tile tile, Planes source, ReadOnlySpan<Planes> phases)
    {
        (Planes[] planes, Area area, int stride) = ([.. phases], Area.Of(tile), tile.Stride);
        Enlarger.Value.Run<V>(input, tail: factor - 2, area, tile.Scratch, Keep, cancellation);
        float* bound = tile.NewZeroPlane();
        Widen<V>(bound, tile, source);
        if (hints.Original is not null)
        {
            // Cleaned paper is flat only in patches, and an even correction of its tone would show them.
            Widen<V>(bound, tile, tile.ReadColours(hints.Original));
        }

        foreach (Planes phase in phases)
        {
            AddSource<V>(source, bound, phase, tile.Cover(0));
        }

        void Keep(int y, float* cells, int channels)
        {
            for (int channel = 0; channel < 3 * planes.Length; channel++)
            {
                if (channel % 3 < planes[0].Count)
                {
                    float* row = planes[channel / 3][channel % 3] + (y - area.Top) * stride;
                    Pick(cells + (isGrey ? channel / 3 * 3 : channel), channels, row, area.Width);
                }
            }
        }
    }

    [MethodImpl(HotLoop)]
    private void Widen<V>(float* bound, in Tile tile, Planes source)
        where V : unmanaged, ILanes<V>
    {
        (int start, int end) = tile.Cover(0);
        for (int colour = 0; colour < source.Count; colour++)
        {
            for (nint i = start; i < end; i += V.Count)
            {
                Lanes.Range(source[colour] + i, tile.Stride, Reach, out V least, out V most);
                V.Max(V.Load(bound + i), MostOfRange * (most - least)).Store(bound + i);
            }
        }
    }

    [MethodImpl(HotLoop)]
    private static void AddSource<V>(Planes source, float* bound, Planes phase, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        for (int colour = 0; colour < source.Count; colour++)
        {
            float* levels = source[colour], result = phase[colour];
            for (nint i = range.Start; i < range.End; i += V.Count)
            {
                (V.Load(levels + i) + Lanes.Clamp(V.Load(result + i), -V.Load(bound + i), V.Load(bound + i))).Store(result + i);
            }
        }
    }

    /// <summary>One channel of each cell; for grey, the mean of three.</summary>
    [MethodImpl(HotLoop)]
    private void Pick(float* cell, nint channels, float* row, nint count)
    {
        bool takesMean = isGrey;
        for (nint x = 0; x < count; x++, cell += channels)
        {
            row[x] = takesMean ? (cell[0] + cell[1] + cell[2]) / 3 : *cell;
        }
    }
}
