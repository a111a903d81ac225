using CsCheck;

namespace ImageFilters.Tests.Kernels;

/// <summary>The rules that every filter and every resize follows.</summary>
public class SharedRuleTests
{
    /// <summary>With explicit values, so that grey and colour are given the same.</summary>
    private static readonly Dictionary<string, Func<RasterImage, ParallelOptions, RasterImage>> Filters = new()
    {
        ["GMS3"] = new Gms3Filter { Sigma = 6 }.Apply,
        ["NGMS3"] = new Gms3Filter { Sigma = 6, Normalized = true, Iterations = 2 }.Apply,
        ["GLAS"] = new GlasFilter { Sigma = 6 }.Apply,
        ["Best Neighbor"] = new BestNeighborResizer { Factor = 3, Interpolation = Interpolation.Lanczos }.Apply,
        ["Learned"] = new BestNeighborResizer { Interpolation = Interpolation.Learned }.Apply,
        ["BM3D"] = new Bm3dFilter { Sigma = 8 }.Apply,
        ["Repair"] = new ImageRepairer { Sigma = 8, Sharpen = 0 }.Apply,
        ["SSLGD"] = new SslgdFilter { Sigma = 20, Iterations = 2 }.Apply,
        ["LUM"] = new ClassicFilter { Method = ClassicMethod.Lum }.Apply,
        ["Unsharp"] = new ClassicFilter { Method = ClassicMethod.Unsharp }.Apply,
        ["Adaptive unsharp"] = new ClassicFilter { Method = ClassicMethod.AdaptiveUnsharp }.Apply,
        ["Constrained unsharp"] = new ClassicFilter { Method = ClassicMethod.ConstrainedUnsharp, Sigma = 4.1 }.Apply,
        ["Adaptive bilateral"] = new ClassicFilter { Method = ClassicMethod.AdaptiveBilateral, Sigma = 6 }.Apply,
        ["Diffusion"] = new ClassicFilter { Method = ClassicMethod.Diffusion }.Apply,
        ["Difference of smoothers"] = new ClassicFilter { Method = ClassicMethod.DifferenceOfSmoothers, Sigma = 6 }.Apply,
        ["NEDI"] = new BestNeighborResizer { Interpolation = Interpolation.Nedi }.Apply,
        ["iNEDI"] = new BestNeighborResizer { Interpolation = Interpolation.INedi }.Apply,
        ["ICBI"] = new BestNeighborResizer { Interpolation = Interpolation.Icbi }.Apply,
        ["Blur"] = new Degradation { Blur = 1 }.Apply,
    };

    private static readonly Dictionary<string, Func<RasterImage, ParallelOptions, RasterImage>> Automatic = new()
    {
        ["GMS3 auto"] = new Gms3Filter().Apply,
        ["BM3D sharpening"] = new Bm3dFilter { Alpha = 1.3 }.Apply,
        ["Repair auto"] = new ImageRepairer { Scale = 3 }.Apply,
        ["Repair fast"] = new ImageRepairer { Effort = RepairEffort.Fast }.Apply,
        ["GLAS auto"] = new GlasFilter().Apply,
        ["Best Neighbor auto"] = new BestNeighborResizer().Apply,
    };

    private static readonly Dictionary<string, Func<RasterImage, ParallelOptions, RasterImage>> Everything = Filters.Concat(Automatic).ToDictionary();

    public static TheoryData<string> Explicit => [.. Filters.Keys];

    public static TheoryData<string> All => [.. Everything.Keys];

    [Theory]
    [MemberData(nameof(All))]
    public void AFlatPictureStaysFlat(string name)
    {
        foreach ((int width, int height) in new[] { (1, 1), (2, 5), (37, 21) })
        {
            RasterImage result = Everything[name](Pictures.Draw(width, height, 3, (_, _, channel) => 30 + 100 * channel), null);
            Compare.Same(Pictures.Draw(result.Width, result.Height, 3, (_, _, channel) => 30 + 100 * channel), result);
        }
    }

    [Theory]
    [MemberData(nameof(Explicit))]
    public void GreyGivesWhatEqualChannelsGive(string name)
    {
        RasterImage grey = Pictures.Load("golden/grey.png");
        RasterImage result = Filters[name](grey, null);
        Assert.Equal(1, result.Channels);
        Assert.InRange(Compare.Psnr(Filters[name](WithChannels(grey, 3), null), result), 65, double.PositiveInfinity);
    }

    [Theory]
    [MemberData(nameof(Explicit))]
    public void AParameterMeansTheSameAtSixteenBits(string name)
    {
        RasterImage image = Pictures.Load("golden/colour.png");
        RasterImage deep = Filters[name](Grid.Of(image).ToImage(16), null);
        Assert.Equal(16, deep.BitDepth);
        Compare.ToTwin(Grid.Of(deep), Filters[name](image, null));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void AnOpaqueAlphaChangesNothing(string name)
    {
        RasterImage image = Pictures.Load("golden/colour.png");
        Compare.Same(WithChannels(Everything[name](image, null), 4), Everything[name](WithChannels(image, 4), null));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void HiddenColourNeverShows(string name)
    {
        RasterImage cutout = Pictures.Load("everyday/cutout-on-black.png");
        RasterImage onBlack = Everything[name](cutout, null);
        RasterImage onWhite = Everything[name](Pictures.Load("everyday/cutout-on-white.png"), null);
        Assert.Equal(Visible(onBlack), Visible(onWhite));
        Assert.Equal(Alpha(onBlack), Alpha(onBlack.Width == cutout.Width ? cutout : onWhite));

        static byte[] Visible(RasterImage image) => [.. image.Samples.Chunk(4).Where(pixel => pixel[3] > 0).SelectMany(pixel => pixel)];
        static byte[] Alpha(RasterImage image) => [.. image.Samples.Chunk(4).Select(pixel => pixel[3])];
    }

    [Theory]
    [MemberData(nameof(All))]
    public void TheThreadCountChangesNothing(string name)
    {
        RasterImage image = Property.Picture(new PCG(1, 7), 530, 70, 3, 8);
        byte[] before = [.. image.Samples];
        Compare.Same(Everything[name](image, new ParallelOptions { MaxDegreeOfParallelism = 1 }), Everything[name](image, new ParallelOptions { MaxDegreeOfParallelism = 5 }));
        Assert.Equal(before, image.Samples);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void ACancelledTokenStopsIt(string name) => Assert.ThrowsAny<OperationCanceledException>(
        () => Everything[name](Pictures.Load("golden/colour.png"), new ParallelOptions { CancellationToken = new CancellationToken(canceled: true) }));

    private static RasterImage WithChannels(RasterImage image, int channels)
    {
        var colours = Grid.Of(image);
        return Pictures.Draw(image.Width, image.Height, channels, (x, y, channel) => channel == 3 ? 255 : colours.Rgb(x, y)[channel]);
    }
}
