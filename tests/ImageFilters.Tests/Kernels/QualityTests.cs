namespace ImageFilters.Tests.Kernels;

public class QualityTests
{
    [Fact]
    public void TheMeasuresMatchTheirTwins() => Property.ForPictures((image, random) =>
    {
        RasterImage noisy = new Degradation { Sigma = random.Between(1, 30), Seed = 1 }.Apply(image);
        Assert.Equal(Compare.Psnr(image, noisy), ImageQuality.Psnr(noisy, image), 1e-3);
        Assert.Equal(QualityTwin.Ssim(Grid.Of(noisy), Grid.Of(image)) ?? -9, ImageQuality.Ssim(noisy, image) ?? -9, 1e-4);
        Assert.Equal(QualityTwin.Sharpness(Grid.Of(image)), ImageQuality.Sharpness(image), 0.01);
    });

    [Fact]
    public void SharpnessMatchesItsTwinAcrossTiles()
    {
        RasterImage photo = Pictures.Load("samples/camera.png").Crop(0, 100, 499, 77);
        Assert.Equal(QualityTwin.Sharpness(Grid.Of(photo)), ImageQuality.Sharpness(photo), 0.01);
    }

    [Fact]
    public void EqualPicturesScorePerfectly()
    {
        RasterImage image = Pictures.Load("golden/colour.png");
        Assert.Equal((double.PositiveInfinity, 1), (ImageQuality.Psnr(image, image), ImageQuality.Ssim(image, image)));
    }

    [CorpusFact]
    public void PsnrAndSsimMatchTheirMatlabReleases() => Assert.All(new[] { ("I03", 21.11, 0.6993), ("I04", 20.99, 0.9978), ("I06", 27.01, 0.9989) }, row =>
    {
        RasterImage distorted = Pictures.Load($"{Pictures.Corpus}/metric-calibration/{row.Item1}-dist.png"), reference = Pictures.Load($"{Pictures.Corpus}/metric-calibration/{row.Item1}-ref.png");
        Assert.Equal(row.Item2, ImageQuality.Psnr(distorted, reference), 0.005);
        Assert.Equal(row.Item3, ImageQuality.Ssim(distorted, reference).Value, 0.00005);
    });
}
