using System.Text.RegularExpressions;

namespace ImageFilters.Tests.Codecs;

public partial class CorpusTests
{
    private static readonly Dictionary<string, string> RefusedTiffs = new()
    {
        ["logluv-3c-16b.tiff"] = "LogLuv",
        ["test_float64_predictor2_be_lzw.tif"] = "64-bit floating-point",
        ["test_float64_predictor2_le_lzw.tif"] = "64-bit floating-point",
        ["webp_lossless_rgba_alpha_fully_opaque.tif"] = "WebP compression",
    };

    [CorpusFact]
    public void AllOfPngSuiteIsReadExactly() => Assert.All(Files("pngsuite", 161), path =>
    {
        // ImageSharp cannot read narrow interlaced files or one-byte chunks; the suite has each of those pictures in a plain file too.
        string plain = Path.Combine(Path.GetDirectoryName(path), NarrowInterlaced().Replace(Path.GetFileName(path), "$1n").Replace("oi9", "oi1", StringComparison.Ordinal));
        Assert.Equal(OtherDecoders.AsRgba64(OtherDecoders.ImageSharp(File.ReadAllBytes(plain))), OtherDecoders.AsRgba64(Pictures.Load(path)));
    });

    [CorpusFact]
    public void EveryBmpIsRead() => Assert.All(Files("bmp", 23), path =>
    {
        // Five and six bits widen to eight by scaling or by repeating bits, which differ by up to one level.
        bool isNarrow = Path.GetFileName(path).StartsWith("rgb16", StringComparison.Ordinal);
        Assert.InRange(Compare.Psnr(OtherDecoders.ImageSharp(File.ReadAllBytes(path)), Pictures.Load(path)), isNarrow ? 48 : double.PositiveInfinity, double.PositiveInfinity);
    });

    [CorpusFact]
    public void EveryOrientationComesInUpright()
    {
        // Each file shows its own number in the middle; the rest is the same picture.
        static RasterImage Corner(RasterImage image) => image.Crop(0, 0, 200, 200);
        Assert.All(Files("orientation", 16).GroupBy(path => path[..^6]), set =>
        {
            RasterImage upright = OtherDecoders.ImageSharp(File.ReadAllBytes(set.Key + "_1.jpg"));
            Assert.All(set.Select(Pictures.Load), image =>
            {
                Assert.Equal((upright.Width, upright.Height), (image.Width, image.Height));
                Assert.InRange(Compare.Psnr(Corner(upright), Corner(image)), 35, double.PositiveInfinity);
            });
        });
    }

    [CorpusFact]
    public void EveryTiffIsReadRightOrRefusedByName() => Assert.All(Files("tiff", 24).Where(path => !IsOldJpeg(path)), path =>
    {
        byte[] file = File.ReadAllBytes(path);
        if (RefusedTiffs.TryGetValue(Path.GetFileName(path), out string feature))
        {
            ImageException error = Assert.Throws<ImageException>(() => Pictures.Read(file));
            Assert.Equal(ImageFault.UnsupportedFeature, error.Fault);
            Assert.Contains(feature, error.Message, StringComparison.Ordinal);
            return;
        }

        RasterImage image = Pictures.Read(file).Pages[0];
        if (image.BitDepth == 16)
        {
            Compare.Same(OtherDecoders.LibTiffSamples(file), image);
            return;
        }

        RasterImage expected = image.HasAlpha ? OtherDecoders.LibTiffSamples(file) : OtherDecoders.LibTiffRgba(file);
        RasterImage onBlack = SampleConverter.Convert(image, image.Layout with { Channels = image.Layout.Colours }, [0, 0, 0], default);
        RasterImage stored = image.HasAlpha ? Grid.Of(expected).ToImage(8) : expected;
        Assert.InRange(ImageQuality.Psnr(onBlack, stored), path.EndsWith(".jpg.tiff", StringComparison.Ordinal) ? 35 : double.PositiveInfinity, double.PositiveInfinity);
    });

    /// <summary>LibTiff.NET and ImageMagick both get the colours of these wrong. libtiff repeats chroma where we interpolate it.</summary>
    [CorpusFact("tiff2rgba")]
    public void OldStyleJpegIsReadAsLibtiffDoes() => Assert.All(Files("tiff", 24).Where(IsOldJpeg), path =>
        Assert.InRange(Compare.Psnr(OtherDecoders.Tiff2Rgba(File.ReadAllBytes(path)), Pictures.Load(path)), 35, double.PositiveInfinity));

    [CorpusFact]
    public void PreviewsAreNotPages() => Assert.Equal(
        [(1024, 512), (1024, 512)],
        Pictures.Read(Pictures.Bytes($"{Pictures.Corpus}/formats/tiff/tiff_with_subifd_chain.tif")).Pages.Select(page => (page.Width, page.Height)));

    private static bool IsOldJpeg(string path) => Path.GetFileName(path).StartsWith("ojpeg", StringComparison.Ordinal);

    private static string[] Files(string folder, int count)
    {
        string[] files = Directory.GetFiles(Path.Combine(Pictures.Corpus, "formats", folder));
        Assert.Equal(count, files.Length);
        return files;
    }

    [GeneratedRegex(@"^(s0\d)i")]
    private static partial Regex NarrowInterlaced();
}
