namespace ImageFilters;

/// <summary>
/// Runs a restoring network over a picture. For each cell of 2x2 pixels it gives 12 corrections of colour, and then 4 of detail.
/// </summary>
internal sealed unsafe class RestorationKernel : ITileKernel
{
    private const int DetailAt = 12, Channels = 16;

    /// <summary>In cells. Twice as large would gain 4% on two cores, and leave a larger processor's cores idle.</summary>
    private const int WidestTile = 512, TallestTile = 384;

    private static readonly Dictionary<RepairEffort, Lazy<Network>> Networks =
        Enum.GetValues<RepairEffort>().ToDictionary(effort => effort, effort => Network.Embedded($"{effort}".ToLowerInvariant()));

    private readonly Network network;
    private readonly PictureCells input;
    private readonly Correction correction;
    private readonly CancellationToken cancellation;

    private RestorationKernel(
        Network network, PictureCells input, Correction correction, TileShape shape, CancellationToken cancellation) =>
        (this.network, this.input, this.correction, Shape, this.cancellation) = (network, input, correction, shape, cancellation);

    public TileShape Shape { get; }

    public static Correction Correct(
        RasterImage image, RepairEffort effort, RestorationHints hints, ParallelOptions? parallel, bool withDetail = true)
    {
        // The networks are trained with a JPEG's grid on their own.
        (int X, int Y) grid = hints.Jpeg?.GridStart ?? default, lead = (-grid.X & (Dct.Size - 1), -grid.Y & (Dct.Size - 1));
        (int across, int down) = (CellsInWholeBlocks(lead.X + image.Width), CellsInWholeBlocks(lead.Y + image.Height));
        var shape = TileShape.Fewest(across, down, WidestTile, TallestTile, margin: 0);
        var correction = new Correction(image.Width, image.Height, image.IsGrey() ? 1 : 3, withDetail, lead);
        try
        {
            var input = new PictureCells(image, side: 2, hints.ToPlanes()) { Start = (-lead.X, -lead.Y) };
            var kernel = new RestorationKernel(Networks[effort].Value, input, correction, shape, parallel?.CancellationToken ?? default);
            TileDriver.Run(across, down, kernel, parallel);
            correction.MeasureSize(parallel);
            return correction;
        }
        catch
        {
            correction.Dispose();
            throw;
        }
    }

    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        var area = Area.Of(tile);
        network.Run<V>(input, tail: 0, area, tile.Scratch, (y, cells, _) => Keep<V>(cells, area.Left, y, area.Width), cancellation);
    }

    private static int CellsInWholeBlocks(int pixels) => TileShape.Parts(pixels, Dct.Size) * Dct.Size / 2;

    /// <summary>A cell's four pixels lie so many channels apart.</summary>
    [MethodImpl(HotLoop)]
    private static void Put(int* cell, nint step, nint count, short* upper, short* lower)
    {
        for (nint x = 0, third = 3 * step; x < 2 * count; x += 2, cell += Channels)
        {
            (upper[x], upper[x + 1], lower[x], lower[x + 1]) = ((short)*cell, (short)cell[step], (short)cell[2 * step], (short)cell[third]);
        }
    }

    /// <summary>Stores a row of cells.</summary>
    [MethodImpl(HotLoop)]
    private void Keep<V>(float* cells, int left, int y, int count)
        where V : unmanaged, ILanes<V>
    {
        bool isGrey = correction.Colours == 1;
        for (float* pixel = cells; isGrey && pixel < cells + count * Channels; pixel += Channels)
        {
            for (int at = 0; at < DetailAt; at += 3)
            {
                pixel[at] = (pixel[at] + pixel[at + 1] + pixel[at + 2]) / 3;
            }
        }

        // Adding 1.5 * 2^23 rounds to a whole number and leaves it in the float's low 16 bits.
        for (float* at = cells; at < cells + count * Channels; at += V.Count)
        {
            (Lanes.Clamp<V>(V.Load(at) * Correction.StepsInALevel, short.MinValue, short.MaxValue) + 12582912f).Store(at);
        }

        (int first, int top) = (input.Start.X + 2 * left, input.Start.Y + 2 * y);
        for (int plane = 0; plane < correction.PlaneCount; plane++)
        {
            (int channel, int step) = plane == correction.Colours ? (DetailAt, 1) : (plane, 3);
            Put((int*)cells + channel, step, count, correction.Row(plane, top) + first, correction.Row(plane, top + 1) + first);
        }
    }
}
