namespace ImageFilters;

/// <summary>
/// Doubles the whole picture, from n to 2n - 1 pixels a side, until the factor is reached; the last row and column are repeated to make up
/// the size.
/// Each pass needs all of the one before, so these methods hold the result in floats.
/// </summary>
internal sealed unsafe class EdgeDirectedInterpolator : Interpolator
{
    private readonly int factor;
    private readonly FloatPicture enlarged;

    public EdgeDirectedInterpolator(RasterImage image, int factor, DoublingRule rule, ParallelOptions? parallel)
    {
        this.factor = factor;
        enlarged = new FloatPicture(image.Width, image.Height, image.Layout.Colours)
            .Filled(picture => TileDriver.Run(image.Width, image.Height, new Copy(image, picture), parallel));
        for (int reached = 1; reached < factor; reached *= 2)
        {
            using FloatPicture source = enlarged;
            enlarged = new FloatPicture(2 * source.Width - 1, 2 * source.Height - 1, source.Channels).Filled(doubled =>
            {
                TileDriver.ForEach(doubled.Channels * doubled.Height, parallel, (line, _) =>
                    Spread(source, doubled, line / doubled.Height, line % doubled.Height));
                for (int pass = 0; pass < 2; pass++)
                {
                    TileDriver.Run(doubled.Width, doubled.Height, new Pass(rule, doubled, pass), parallel);
                    rule.Refine(doubled, pass, parallel);
                }
            });
        }
    }

    public override int Reach => 0;

    [MethodImpl(HotLoop)]
    public override void Interpolate<V>(in Tile tile, Planes source, ReadOnlySpan<Planes> phases)
    {
        int last = enlarged.Width - 1;
        for (int colour = 0; colour < source.Count; colour++)
        {
            for (int phase = 0; phase < phases.Length; phase++)
            {
                for (int y = 0; y < tile.Height; y++)
                {
                    float* row = enlarged.Row(colour, Math.Min((tile.Top + y) * factor + phase / factor, enlarged.Height - 1));
                    float* result = phases[phase][colour] + tile.Offset(0, y);
                    for (int x = 0, column = tile.Left * factor + phase % factor; x < tile.Width; x++, column += factor)
                    {
                        result[x] = row[Math.Min(column, last)];
                    }
                }
            }
        }
    }

    public override void Dispose()
    {
        enlarged.Dispose();
        base.Dispose();
    }

    [MethodImpl(HotLoop)]
    private static void Spread(FloatPicture source, FloatPicture doubled, int channel, int y)
    {
        float* from = source.Row(channel, y / 2), to = doubled.Row(channel, y);
        for (int x = 0; x < doubled.Width; x++)
        {
            to[x] = from[x >> 1];
        }
    }

    private sealed class Copy(RasterImage image, FloatPicture picture) : ITileKernel
    {
        public TileShape Shape => TileShape.Reaching(0);

        public void Run<V>(in Tile tile)
            where V : unmanaged, ILanes<V> => picture.Write(tile, tile.ReadColours(image));
    }

    /// <summary>A pass reads only known pixels and changes only new ones, so its tiles can share one picture.</summary>
    private sealed class Pass(DoublingRule rule, FloatPicture picture, int number) : ITileKernel
    {
        public TileShape Shape => new(128, 64, rule.Reach);

        [MethodImpl(HotLoop)]
        public void Run<V>(in Tile tile)
            where V : unmanaged, ILanes<V>
        {
            Planes planes = tile.NewPlanes(picture.Channels);
            for (int channel = 0; channel < planes.Count; channel++)
            {
                for (int y = -tile.Margin; y < tile.Height + tile.Margin; y++)
                {
                    float* source = picture.Row(channel, Inside(tile.Top + y, picture.Height));
                    float* row = planes[channel] + tile.Offset(0, y);
                    for (int x = -tile.Margin; x < tile.Width + tile.Margin; x++)
                    {
                        row[x] = source[Inside(tile.Left + x, tile.ImageWidth)];
                    }
                }

                rule.Fill(tile, planes[channel], new DoublingPass(number, tile.Stride));
            }

            picture.Write(tile, planes);
        }

        /// <summary>
        /// Repeats the last two rows or columns, so that a known pixel stands in for a known one. A side of one pixel is its own.
        /// </summary>
        [MethodImpl(AggressiveInlining)]
        private static int Inside(int at, int length) => (uint)at < length ? at : length == 1 ? 0 : at < 0 ? at & 1 : length - 1 - (at & 1);
    }
}
