using CsCheck;
using ImageFilters.Codecs;
using Sdcb.SimdCodecs.Jpeg;

namespace ImageFilters.Tests.Codecs;

public class HuffmanTests
{
    [Theory]
    [InlineData(1, JpegSubsampling.Chroma444, 100)]
    [InlineData(3, JpegSubsampling.Chroma444, 100)]
    [InlineData(3, JpegSubsampling.Chroma420, 95)]
    [InlineData(3, JpegSubsampling.Chroma420, 5)]
    public void FittedTablesGiveTheSamePixelsInAsFewBytesAsTheEncodersOwn(int channels, JpegSubsampling subsampling, int quality)
    {
        var random = new PCG(1, (ulong)quality);
        for (int trial = 0; trial < 12; trial++)
        {
            (int width, int height) = (random.Pick(Gen.Int[1, 300]), random.Pick(Gen.Int[1, 200]));
            RasterImage image = (trial % 3) switch
            {
                0 => Property.Picture(random, width, height, channels, 8),
                1 => Pictures.Draw(width, height, channels, (_, _, _) => 255 * random.Pick(Gen.Int[0, 1])),
                _ => Pictures.Draw(width, height, channels, (_, _, _) => 128),
            };
            byte[] standard = Encode(image, fits: false), fitted = new HuffmanRecoder(standard).Fitted().ToArray();
            var expected = OtherDecoders.ImageSharp(standard);
            Assert.Equal(OtherDecoders.AsRgba64(expected), OtherDecoders.AsRgba64(OtherDecoders.ImageSharp(fitted)));
            Compare.Same(Pictures.Decode(standard), Pictures.Decode(fitted));
            Assert.InRange(fitted.Length, 0, 1.005 * Encode(image, fits: true).Length + 16);
        }

        byte[] Encode(RasterImage image, bool fits) => JpegEncoder.Encode(
            image.Samples, image.Width, image.Height, channels,
            new() { Quality = quality, Subsampling = subsampling, OptimizeHuffman = fits });
    }

    [Fact]
    public void TheSavingIsKnownBeforeTheFileIsWritten()
    {
        RasterImage photo = Pictures.Load("samples/coffee.png");
        byte[] standard = JpegEncoder.Encode(photo.Samples, photo.Width, photo.Height, 3, new() { Quality = 97 });
        var recoder = new HuffmanRecoder(standard);
        Assert.InRange(recoder.Saving, 0.02, 0.2);
        Assert.Equal(1 - (double)recoder.Fitted().Length / standard.Length, recoder.Saving, 0.01);
    }

    [Fact]
    public void VeryUnevenCountsGiveCodesThatJpegAllows()
    {
        int[] counts = [.. Enumerable.Range(0, HuffmanTable.Symbols).Select(symbol => 1 << (symbol % 31))];
        (int Bits, int Length)[] codes = HuffmanTable.Fit(16, counts).Codes;
        Assert.All(codes, code => Assert.InRange(code.Length, 1, 16));
        Assert.All(codes, code => Assert.InRange(code.Bits, 0, (1 << code.Length) - 2));
    }
}
