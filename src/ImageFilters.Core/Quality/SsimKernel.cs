namespace ImageFilters;

/// <summary>Wang et al. 2004, with an 11x11 Gaussian of sigma 1.5 and no downsampling: the sum of 1 - SSIM over whole windows.</summary>
internal sealed unsafe class SsimKernel(RasterImage image, RasterImage reference) : SummingKernel(1)
{
    public const int Radius = 5;

    private const float C1 = 0.01f * 255 * 0.01f * 255, C2 = 0.03f * 255 * 0.03f * 255;

    /// <summary>Moments are taken about mid-grey, which halves what single precision must hold.</summary>
    private const float Middle = 128;

    private static readonly float[] Window = Convolution.Gaussian(1.5, Radius);

    public override TileShape Shape => TileShape.Reaching(Radius);

    [MethodImpl(HotLoop)]
    protected override void Add<V>(in Tile tile, Span<double> sums)
    {
        float* first = MeasuredGrey.Read<V>(tile, image), second = MeasuredGrey.Read<V>(tile, reference);
        float* squares = tile.NewPlane(), products = tile.NewPlane();
        (int start, int end) = tile.Cover(Radius);
        for (nint i = start; i < end; i += V.Count)
        {
            V x = V.Load(first + i) - Middle, y = V.Load(second + i) - Middle;
            x.Store(first + i);
            y.Store(second + i);
            (x * x + y * y).Store(squares + i);
            (2f * x * y).Store(products + i);
        }

        Convolution.Separable<V>(tile, first, Window, 0);
        Convolution.Separable<V>(tile, second, Window, 0);
        Convolution.Separable<V>(tile, squares, Window, 0);
        Convolution.Separable<V>(tile, products, Window, 0);

        float* counted = tile.NewInteriorPlane(Radius);
        V total = 0f;
        (start, end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            V x = V.Load(first + i), y = V.Load(second + i);
            V structure = (V.Load(products + i) - 2f * x * y + C2) / (V.Load(squares + i) - (x * x + y * y) + C2);
            x += Middle;
            y += Middle;
            total += (1f - structure * ((2f * x * y + C1) / (x * x + y * y + C1))) & (V.Load(counted + i) > 0f);
        }

        sums[0] = total.Sum();
    }
}
