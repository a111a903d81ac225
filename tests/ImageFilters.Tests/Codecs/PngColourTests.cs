using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

public class PngColourTests
{
    private const int Pq = 16, Hlg = 18, Bt2020 = 9, DisplayP3 = 12, SrgbCurve = 13;

    /// <summary>The picture as it is read from a PNG with a cICP chunk.</summary>
    internal static RasterImage WithCodes(RasterImage image, byte primaries, byte transfer, bool isFullRange = true)
    {
        const int HeaderEnd = 33;
        byte[] png = Pictures.Encode(image, ".png"), codes = PngChunk.Build("cICP", [primaries, transfer, 0, (byte)(isFullRange ? 1 : 0)]);
        return Pictures.Decode([.. png[..HeaderEnd], .. codes, .. png[HeaderEnd..]]);
    }

    /// <summary>The signals of 20.3, 203 and 1000 cd/m2 are BT.2408's. ImageMagick gives sRGB's level for a tenth of white.</summary>
    [ToolTheory("convert")]
    [InlineData(Pq, 16, true, 0.3585, 0.5807, 0.7518)]
    [InlineData(Pq, 8, true, 0.3585, 0.5807, 0.7518)]
    [InlineData(Pq, 16, false, 0.3585, 0.5807, 0.7518)]
    [InlineData(Hlg, 16, true, 0.3415, 0.75, 1)]
    public void HdrIsToneMapped(byte transfer, int bits, bool isFullRange, double tenth, double white, double peak)
    {
        double[] signals = [0, tenth, white, peak];
        RasterImage steps = Grid.From(4, 4, 3, (x, _, _) => isFullRange ? 255 * signals[x] : 16 + 219 * signals[x]).ToImage(bits);
        RasterImage hdr = WithCodes(steps, Bt2020, transfer, isFullRange);
        int expected =
            Tools.Run("convert", ["xc:gray(10%)", "-set", "colorspace", "RGB", "-colorspace", "sRGB", "-depth", "8", "rgb:-"])[1];

        // A format that cannot say that it is HDR gets the same without being asked.
        var request = new WriteRequest();
        Assert.All([SrgbConversion.Apply(hdr), Pictures.Decode(Pictures.Encode(hdr, ".tif", request))], mapped =>
        {
            int[] levels = [.. Enumerable.Range(0, 4).Select(x => mapped.GetPixel(x, 0)[1] >> (bits - 8))];
            Assert.Equal((0, 255), (levels[0], levels[3]));
            Assert.InRange(levels[1], expected - 2, expected + 2);
            Assert.InRange(levels[2], 228, 240);
        });
        Assert.Contains("From=HDR", $"{Assert.Single(request.Steps)}", StringComparison.Ordinal);
    }

    [CorpusFact]
    public void HdrIsKnownByItsChunkOrItsProfile()
    {
        RasterImage Mapped(string name) =>
            SrgbConversion.Apply(Pictures.Decode(File.ReadAllBytes(Path.Combine(Pictures.Corpus, "reported-pages", $"pq-by-{name}.png"))));
        Assert.All(["profile", "cicp-and-profile"], name => Assert.Equal(Mapped("cicp").Samples, Mapped(name).Samples));
    }

    /// <summary>CSS Color 4 gives (0.9175, 0.2003, 0.1386) as Display P3 for sRGB's red.</summary>
    [Fact]
    public void TheChunkOverridesTheProfile()
    {
        RasterImage red = RasterImage.FromSamples(1, 1, 3, [234, 51, 35])
            .WithMetadata(new ImageMetadata { IccProfile = NamedColours.AdobeRgb.ToProfile(grey: false) });
        RasterImage inP3 = WithCodes(red, DisplayP3, SrgbCurve), inSrgb = WithCodes(red, 1, SrgbCurve);
        Assert.All([inP3, Pictures.Decode(Pictures.Encode(inP3, ".tif"))], image =>
            Assert.True(SrgbConversion.Apply(image).Samples is [>= 254, <= 3, <= 3]));
        Assert.Equal(red.Samples, SrgbConversion.Apply(inSrgb).Samples);
    }
}
