namespace ImageFilters;

/// <summary>Runs a restoring network over a picture. For each cell of 2x2 pixels it gives 12 corrections of colour, and then 4 of detail.</summary>
internal sealed unsafe class RestorationKernel : SummingKernel
{
    private const int DetailAt = 12;

    /// <summary>In cells.</summary>
    private const int WidestTile = 512, TallestTile = 384;

    private static readonly Dictionary<RepairEffort, Lazy<Network>> Networks =
        Enum.GetValues<RepairEffort>().ToDictionary(effort => effort, effort => Network.Embedded($"{effort}".ToLowerInvariant()));

    private readonly Network network;
    private readonly PictureCells input;
    private readonly Correction correction;
    private readonly CancellationToken cancellation;

    private RestorationKernel(Network network, PictureCells input, Correction correction, TileShape shape, CancellationToken cancellation)
        : base(1) => (this.network, this.input, this.correction, Shape, this.cancellation) = (network, input, correction, shape, cancellation);

    public override TileShape Shape { get; }

    public static Correction Correct(RasterImage image, RepairEffort effort, RestorationHints hints, ParallelOptions? parallel)
    {
        // The networks are trained with a JPEG's grid on their own.
        (int X, int Y) lead = (-hints.GridStart.X & (Dct.Size - 1), -hints.GridStart.Y & (Dct.Size - 1));
        (int across, int down) = ((lead.X + image.Width + 1) / 2, (lead.Y + image.Height + 1) / 2);
        var shape = TileShape.Fewest(across, down, WidestTile, TallestTile, margin: 0);
        var input = new PictureCells(image, side: 2, hints.ToPlanes()) { Lead = lead };
        var correction = new Correction(image.Width, image.Height, image.IsGrey() ? 1 : 3, lead);
        try
        {
            var kernel = new RestorationKernel(Networks[effort].Value, input, correction, shape, parallel?.CancellationToken ?? default);
            correction.Size = Math.Sqrt(kernel.Sum(across, down, parallel)[0] / (4.0 * across * down * correction.Colours));
            return correction;
        }
        catch
        {
            correction.Dispose();
            throw;
        }
    }

    protected override void Add<V>(in Tile tile, Span<double> sums)
    {
        var area = Area.Of(tile);
        double squares = 0;
        network.Run<V>(input, tail: 0, area, tile.Scratch, (y, cells, _) => squares += Keep<V>(cells, area.Left, y, area.Width), cancellation);
        sums[0] = squares;
    }

    /// <summary>Stores a row of cells, and returns the sum of the squares of its colours' corrections.</summary>
    [MethodImpl(HotLoop)]
    private double Keep<V>(float* cells, int left, int y, int count)
        where V : unmanaged, ILanes<V>
    {
        const int Channels = Lanes.MaxCount;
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

        (long squares, int first, int top) = (0, 2 * left - input.Lead.X, 2 * y - input.Lead.Y);
        for (int plane = 0; plane <= correction.Colours; plane++)
        {
            bool isDetail = plane == correction.Colours;
            nint step = isDetail ? 1 : 3;
            int* cell = (int*)cells + (isDetail ? DetailAt : plane);
            short* upper = correction.Row(plane, top) + first, lower = correction.Row(plane, top + 1) + first;
            long sum = 0;
            for (nint x = 0; x < 2 * count; x += 2, cell += Channels)
            {
                (short a, short b, short c, short d) = ((short)*cell, (short)cell[step], (short)cell[2 * step], (short)cell[3 * step]);
                (upper[x], upper[x + 1], lower[x], lower[x + 1]) = (a, b, c, d);
                sum += (long)(a * a) + (b * b) + (c * c) + (d * d);
            }

            squares += isDetail ? 0 : sum;
        }

        return squares / (double)(Correction.StepsInALevel * Correction.StepsInALevel);
    }
}
