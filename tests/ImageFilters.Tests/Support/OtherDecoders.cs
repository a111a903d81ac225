using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using ImageFilters.Codecs;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;

namespace ImageFilters.Tests;

/// <summary>Decoders other than the module's.</summary>
internal static class OtherDecoders
{
    /// <summary>16-bit RGBA, through ImageSharp.</summary>
    public static RasterImage ImageSharp(byte[] file, Action<IImageProcessingContext> transform = null)
    {
        using var image = Image.Load<Rgba64>(file);
        image.Mutate(picture => transform?.Invoke(picture));
        ushort[] samples = new ushort[4 * image.Width * image.Height];
        image.CopyPixelDataTo(MemoryMarshal.Cast<ushort, Rgba64>(samples.AsSpan()));
        return RasterImage.FromSamples16(image.Width, image.Height, 4, samples);
    }

    /// <summary>Through libavif's tool, which neither crops nor turns. At 8 bits it would take a quick way that is off by up to 11 levels.</summary>
    public static RasterImage Avifdec(byte[] file, Action<IImageProcessingContext> transform = null) =>
        ImageSharp(Tools.Convert("avifdec", "--ignore-icc -d 16", file, ".avif", ".png"), transform);

    public static void QuarterAnticlockwise(IImageProcessingContext picture) => picture.Rotate(RotateMode.Rotate270);

    public static RasterImage HeifConvert(byte[] file) => ImageSharp(Tools.Convert("heif-convert", "", file, ".heif", ".png"));

    public static RasterImage Djxl(byte[] file) => ImageSharp(Tools.Convert("djxl", "", file, ".jxl", ".png"));

    /// <summary>djxl does not take lossy coding back to a profile, so LittleCMS does, from Display P3.</summary>
    public static RasterImage DjxlInProfile(byte[] file, byte[] profile) => Tools.InFolder(folder =>
    {
        string space = IccProfile.ColourSpace(profile) == IccProfile.Grey ? "Gra_D65" : "RGB_D65_DCI";
        string path = Path.Combine(folder, "to.icc");
        File.WriteAllBytes(path, profile);
        byte[] wide = Tools.Convert("djxl", $"--color_space={space}_Rel_SRG", file, ".jxl", ".png");
        return ImageSharp(Tools.Run("convert", ["png:-", "-profile", path, "-strip", "-set", "colorspace", "sRGB", "PNG64:-"], wide));
    });

    /// <summary>The first page as 8-bit RGBA with its alpha premultiplied, through LibTiff.NET.</summary>
    public static RasterImage LibTiffRgba(byte[] file)
    {
        using Tiff tiff = Open(file);
        (int width, int height) = (tiff.Number(TiffTag.IMAGEWIDTH), tiff.Number(TiffTag.IMAGELENGTH));
        int[] pixels = new int[width * height];
        Assert.True(tiff.ReadRGBAImageOriented(width, height, pixels, Orientation.TOPLEFT));
        return RasterImage.FromSamples(width, height, 4, MemoryMarshal.AsBytes(pixels.AsSpan()).ToArray());
    }

    /// <summary>The first page's samples as they are stored, through LibTiff.NET.</summary>
    public static RasterImage LibTiffSamples(byte[] file)
    {
        using Tiff tiff = Open(file);
        var layout = new PixelLayout(tiff.Number(TiffTag.IMAGEWIDTH), tiff.Number(TiffTag.IMAGELENGTH), tiff.Number(TiffTag.SAMPLESPERPIXEL), tiff.Number(TiffTag.BITSPERSAMPLE));
        byte[] samples = layout.Allocate();
        int planes = tiff.Number(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE ? layout.Channels : 1;
        byte[] row = new byte[layout.RowBytes / planes];
        for (short plane = 0; plane < planes; plane++)
        {
            for (int y = 0; y < layout.Height; y++)
            {
                Assert.True(tiff.ReadScanline(row, y, plane));
                for (int i = 0; i < row.Length; i++)
                {
                    samples[y * layout.RowBytes + (i / layout.SampleBytes * planes + plane) * layout.SampleBytes + i % layout.SampleBytes] = row[i];
                }
            }
        }

        return new RasterImage(layout, samples);
    }

    /// <summary>Grey or RGB, through libjpeg-turbo's djpeg. A warning is no failure to it.</summary>
    public static RasterImage Djpeg(byte[] file)
    {
        byte[] map = Tools.Run("djpeg", ["-pnm"], file, allowedExitCode: 2);
        string[] header = System.Text.Encoding.Latin1.GetString(map, 0, Math.Min(map.Length, 20)).Split(' ', '\n');
        (int width, int height, int channels) = (int.Parse(header[1], null), int.Parse(header[2], null), header[0] == "P5" ? 1 : 3);
        return RasterImage.FromSamples(width, height, channels, map[^(width * height * channels)..]);
    }

    /// <summary>The first page as 8-bit RGBA, through libtiff's own tool.</summary>
    public static RasterImage Tiff2Rgba(byte[] file) => LibTiffSamples(Tools.Convert("tiff2rgba", "-c none", file, ".tif", ".tif"));

    /// <summary>The same pixels as 16-bit RGBA, with the colour of hidden pixels left out.</summary>
    public static ushort[] AsRgba64(RasterImage image) =>
    [
        .. image.GetSamples().Select(sample => (ushort)(image.BitDepth == 8 ? sample * 257 : sample)).Chunk(image.Channels).SelectMany(pixel =>
            image.HasAlpha && pixel[^1] == 0 ? new ushort[4]
            : [pixel[0], pixel[image.Layout.Colours / 2], pixel[image.Layout.Colours - 1], image.HasAlpha ? pixel[^1] : ushort.MaxValue]),
    ];

    private static Tiff Open(byte[] file) => Tiff.ClientOpen("test", "r", new MemoryStream(file), new TiffStream());

    private static int Number(this Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();
}
