namespace ImageFilters;

/// <summary>Draws the number of links in each pixel's component, 0 to 36, as grey: white where the picture is flat, dark on edges and detail.</summary>
public sealed record EdgeMapper
{
    /// <summary>The RGB distance below which two pixels are linked, from 0 to 2000; by default 4.59 sigma + 11.16, with Immerkaer's sigma.</summary>
    public double? Threshold { get; init; }

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Threshold, 0, 2000);
        double threshold = Threshold ?? NoiseEstimate.Measure(image, NoiseMethod.Immerkaer, parallel).Threshold;
        var writer = new TileWriter(image.Layout with { Channels = image.HasAlpha ? 2 : 1 });
        TileDriver.Run(image.Width, image.Height, new Kernel(HiddenColour.Fill(image, parallel), threshold, writer), parallel);

        // Counts are not colours, so no profile describes them.
        return image.WithSamples(writer.Layout, writer.Samples).WithMetadata(image.Metadata with { IccProfile = null }).After(new ImageStep("ConvertTo-EdgeMap", ("Threshold", threshold)));
    }

    private sealed unsafe class Kernel(RasterImage image, double threshold, TileWriter writer) : ITileKernel
    {
        public TileShape Shape => TileShape.Reaching(1);

        [MethodImpl(HotLoop)]
        public void Run<V>(in Tile tile)
            where V : unmanaged, ILanes<V>
        {
            float* links = LocalGraph.Build<V>(tile, tile.ReadColours(image), threshold, 0).CountLinks<V>(0);
            (int start, int end) = tile.Cover(0);
            for (nint i = start; i < end; i += V.Count)
            {
                (V.Load(links + i) * 255f / (float)LocalGraph.Pairs).Store(links + i);
            }

            writer.Write<V>(tile, new Planes(links), image.HasAlpha ? tile.ReadAlpha(image) : null);
        }
    }
}
