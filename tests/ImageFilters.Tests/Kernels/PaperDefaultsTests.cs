using ImageFilters.Codecs;

namespace ImageFilters.Tests.Kernels;

/// <summary>With no parameter, the papers' filters spoil no picture.</summary>
public class PaperDefaultsTests
{
    private static readonly RasterImage Coffee = Pictures.Load("samples/coffee.png").Crop(120, 20, 360, 360);

    [Fact]
    public void GlasSharpensASharpPictureLightlyAndLessTheSecondTime() =>
        Assert.True(ImageQuality.Sharpness(AssertIsChangedLightly(Coffee)) > ImageQuality.Sharpness(Coffee));

    [CorpusFact]
    public void GlasSparesAFinelyTexturedPhotographEvenTwiceAfterGms3()
    {
        RasterImage falcon = Pictures.Load(Path.Combine(Pictures.Corpus, "cameras/falcon.jpg"));

        // Sharpness Q counts only edges, of which such a texture has few. Immerkaer's figure is the strength of the finest detail.
        static double FineDetail(RasterImage image) => NoiseEstimate.Measure(image, NoiseMethod.Immerkaer).Sigma;
        Assert.True(FineDetail(AssertIsChangedLightly(falcon)) > FineDetail(falcon));

        RasterImage filtered = new Gms3Filter().Apply(falcon);
        Assert.InRange(ImageQuality.Psnr(new GlasFilter().Apply(new GlasFilter().Apply(filtered)), filtered), 29, 99);
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(1, 0)]
    [InlineData(1, 10)]
    [InlineData(1.5, 5)]
    public void GlasBringsADamagedPictureCloserToItsTruth(double blur, double sigma)
    {
        RasterImage damaged = new Degradation { Blur = blur, Sigma = sigma, Seed = 1 }.Apply(Coffee);
        Assert.InRange(ImageQuality.Psnr(new GlasFilter().Apply(damaged), Coffee) - ImageQuality.Psnr(damaged, Coffee), 1, 20);
    }

    [Fact]
    public void Ngms3LeavesLightNoiseNoWorse()
    {
        RasterImage noisy = new Degradation { Sigma = 2.5, Seed = 1 }.Apply(Coffee);
        double gain = ImageQuality.Psnr(new Gms3Filter { Normalized = true }.Apply(noisy), Coffee) - ImageQuality.Psnr(noisy, Coffee);
        Assert.InRange(gain, -0.4, 10);
    }

    [Theory]
    [InlineData(2, "Bicubic")]
    [InlineData(2, "Lanczos")]
    [InlineData(3, "Box")]
    [InlineData(4, "Lanczos")]
    public void BestNeighborBeatsAPlainResize(int factor, string reduction)
    {
        RasterImage small = StandardResizer.Resize(Coffee, Coffee.Layout with { Width = 360 / factor, Height = 360 / factor }, reduction);
        RasterImage enlarged = new BestNeighborResizer { Factor = factor }.Apply(small);
        double plain = ImageQuality.Psnr(StandardResizer.Resize(small, Coffee.Layout, "Lanczos"), Coffee);
        Assert.InRange(ImageQuality.Psnr(enlarged, Coffee), plain, 99);
        Assert.NotEqual(new BestNeighborResizer { Factor = factor, Beta = 0 }.Apply(small).Samples, enlarged.Samples);
    }

    [Fact]
    public void BestNeighborDrawsNoSecondOutlineAroundACutOut()
    {
        RasterImage cutOut = Pictures.Draw(12, 1, 2, (x, _, channel) => channel == 1 && x < 6 ? 0 : 255);
        byte[] alpha = [.. new BestNeighborResizer { Factor = 4 }.Apply(cutOut).Samples.Chunk(2).Take(48).Select(pixel => pixel[1])];
        Assert.Equal(alpha.Order(), alpha);
    }

    private static RasterImage AssertIsChangedLightly(RasterImage sharp)
    {
        RasterImage once = new GlasFilter().Apply(sharp);
        double first = ImageQuality.Psnr(once, sharp);
        Assert.InRange(first, 30, 50);
        Assert.InRange(ImageQuality.Psnr(new GlasFilter().Apply(once), once), first, 99);
        return once;
    }
}
