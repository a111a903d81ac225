using CsCheck;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>Reading TIFF is held to libtiff's tools.</summary>
public class TiffAgreementTests
{
    private static readonly int Files = int.TryParse(Environment.GetEnvironmentVariable("IMAGEFILTERS_ODD_FILES"), out int count) ? count : 150;

    private static readonly RasterImage Photo = Pictures.Load("everyday/plain.png");

    [ToolFact("tiffcp")]
    public void EveryLosslessLayoutGivesTheSamePixels() => Assert.All(Enumerable.Range(0, Files), index =>
    {
        var random = new PCG(1, 0x9E3779B97F4A7C15 * (ulong)(index + 1));
        T OneOf<T>(params T[] choices) => choices[random.Next((uint)choices.Length)];
        int bits = OneOf(1, 8, 8, 16), channels = bits == 1 ? 1 : OneOf(1, 2, 3, 4);
        RasterImage image = Property.Picture(random, OneOf(1, 15, 16, 33, 70), OneOf(1, 16, 17, 40), channels, Math.Max(bits, 8));
        image = bits == 1 ? Pictures.Draw(image.Width, image.Height, 1, (x, y, _) => image.GetPixel(x, y)[0] > 128 ? 255 : 0) : image;
        byte[] plain = bits == 1 ? TiffFiles.Packed(image, 1, sample => sample & 1) : TiffFiles.Build(TiffFiles.Page(image));
        string options = string.Join(' ',
            "-c " + (bits == 1 ? OneOf("none", "lzw", "zip", "packbits", "g3", "g3:2d", "g3:1d:fill", "g3:2d:fill", "g4") : OneOf("none", "lzw", "lzw:2", "zip", "zip:2", "packbits")),
            OneOf("-r 1", "-r 7", "-r 1000", "-t -w 16 -l 16", "-t -w 48 -l 32"),
            bits == 8 ? OneOf("", "-p separate") : "",
            OneOf("-L", "-B"),
            OneOf("", "-8"),
            OneOf("", "", "-f lsb2msb"));
        byte[] file = Tools.Convert("tiffcp", options, plain, ".tif", ".tif");
        Exception error = Record.Exception(() => Compare.Same(image, Pictures.Decode(file)));
        Assert.True(error is null, $"{image.Layout} of {bits} bits, {options}: {error?.Message}");
    });

    [ToolTheory("tiffcp")]
    [InlineData(3, "-c jpeg:70 -r 16")]
    [InlineData(3, "-c jpeg:70 -r 48 -B -8")]
    [InlineData(3, "-c jpeg:70 -t -w 32 -l 48")]
    [InlineData(3, "-c jpeg:r:70 -r 8")]
    [InlineData(3, "-c jpeg:r:70 -r 24 -p separate")]
    [InlineData(4, "-c jpeg:r:70 -r 16")]
    [InlineData(1, "-c jpeg:70 -r 24")]
    public void JpegPagesAreReadAsLibtiffDoes(int channels, string options)
    {
        RasterImage image = Pictures.Draw(90, 61, channels, (x, y, channel) => Photo.GetPixel(x, y)[channel % 3]);
        byte[] file = Tools.Convert("tiffcp", options, TiffFiles.Build(TiffFiles.Page(image)), ".tif", ".tif");
        RasterImage expected = OtherDecoders.LibTiffSamples(Tools.Convert("tiffcp", "-c none -s", file, ".tif", ".tif")), read = Pictures.Decode(file);
        Assert.Equal(expected.Layout, read.Layout);
        Assert.InRange(expected.Samples.Zip(read.Samples).Max(pair => Math.Abs(pair.First - pair.Second)), 0, 4);
        Assert.Equal((true, 70), (read.Metadata.Encoding.IsLossy, read.Metadata.Encoding.JpegQuality));
    }

    [ToolTheory("tiffcp")]
    [InlineData(2, 3)]
    [InlineData(4, 3)]
    [InlineData(4, 2)]
    [InlineData(6, 1)]
    [InlineData(10, 3)]
    [InlineData(12, 1)]
    [InlineData(14, 4)]
    public void OddDepthsFillTheWholeRange(int bits, int channels) => Assert.All(["-c none", "-c lzw -B -r 5", "-c zip"], options =>
    {
        int most = (1 << bits) - 1, full = bits < 8 ? 255 : 65535;
        RasterImage image = Pictures.Draw(13, 11, channels, (x, y, channel) => (x * 41 + y * 29 + channel * 85) % 256);
        RasterImage read = Pictures.Decode(Tools.Convert("tiffcp", options, TiffFiles.Packed(image, bits, sample => sample * most / 255), ".tif", ".tif"));
        Assert.Equal(image.Samples.Select(sample => (ushort)Math.Round(sample * most / 255 * (double)full / most)), read.GetSamples());
    });

    [ToolFact("tiffcp")]
    public void WhatWeWriteIsReadByLibtiff() => Property.ForPictures(
        (image, _) => Compare.Same(image, OtherDecoders.LibTiffSamples(Tools.Convert("tiffcp", "-c none", Pictures.Encode(image, ".tif"), ".tif", ".tif"))),
        randomSizes: 0);

    [Theory]
    [InlineData(TiffField.Photometric, -1)]
    [InlineData(TiffField.SamplesPerPixel, -1)]
    [InlineData(TiffField.RowsPerStrip, 0)]
    [InlineData(TiffField.StripByteCounts, 0)]
    [InlineData(TiffField.StripByteCounts, 60000)]
    [InlineData(TiffField.Predictor, 2)]
    [InlineData(TiffField.SampleFormat, 4)]
    [InlineData(TiffField.SMinSampleValue, 0)]
    [InlineData(TiffField.ExtraSamples, 2)]
    [InlineData(TiffField.Orientation, 9)]
    [InlineData(TiffField.ResolutionUnit, 77)]
    [InlineData(TiffField.XResolution, 300)]
    [InlineData(TiffField.ExifDirectory, 60000)]
    internal void AMissingOrOddTagNeverCostsThePicture(TiffField field, int value) =>
        Compare.Same(Photo, Pictures.Decode(TiffFiles.Build(TiffFiles.Page(Photo, (field, value < 0 ? null : Tag.OfShorts(value))))));

    [Theory]
    [InlineData(TiffField.Compression, 34661, "scheme 34661")]
    [InlineData(TiffField.BitsPerSample, 32, "32-bit")]
    [InlineData(TiffField.Photometric, 8, "L*a*b*")]
    [InlineData(TiffField.PlanarConfiguration, 2, "separate planes")]
    internal void AFeatureThatWeLackIsNamed(TiffField field, int value, string name)
    {
        byte[] file = TiffFiles.Build(TiffFiles.Page(Photo, (TiffField.Photometric, Tag.OfShorts(6)), (field, Tag.OfShorts(value))));
        ImageException error = Assert.Throws<ImageException>(() => Pictures.Read(file));
        Assert.Equal(ImageFault.UnsupportedFeature, error.Fault);
        Assert.Contains(name, error.Message, StringComparison.Ordinal);
    }

    [ToolTheory("tiff2rgba")]
    [InlineData(1)]
    [InlineData(2)]
    public void FullYCbCrIsReadAsLibtiffDoes(int planarConfiguration)
    {
        (TiffField, Tag)[] tags = [(TiffField.Photometric, Tag.OfShorts(6)), (TiffField.YCbCrSubsampling, Tag.OfShorts(1, 1))];
        byte[] chunky = TiffFiles.Build(TiffFiles.Page(Photo, tags));
        byte[] file = planarConfiguration == 1 ? chunky : Tools.Convert("tiffcp", "-p separate", chunky, ".tif", ".tif");
        Assert.InRange(Compare.Psnr(OtherDecoders.Tiff2Rgba(chunky), Pictures.Decode(file)), 48, double.PositiveInfinity);
    }
}
