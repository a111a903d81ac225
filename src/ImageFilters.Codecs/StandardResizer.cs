using System.Runtime.InteropServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Memory;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;
using SixLabors.ImageSharp.Processing.Processors.Transforms;

namespace ImageFilters.Codecs;

/// <summary>Resizing to any size with ImageSharp's resamplers, alpha premultiplied.</summary>
internal static class StandardResizer
{
    /// <summary>
    /// No format is registered, which keeps the library's decoders out of reach. This allocator splits a picture over several buffers,
    /// since one is limited to 1 GiB. It gets no pool, which would hold on to memory between pictures.
    /// </summary>
    private static readonly Configuration Configuration = new()
    {
        MemoryAllocator = MemoryAllocator.Create(new MemoryAllocatorOptions { MaximumPoolSizeMegabytes = 0 }),
    };

    /// <summary>Where <paramref name="linear"/>, it is light that is averaged, by sRGB's curve, and not the stored levels.</summary>
    public static RasterImage Resize(RasterImage image, PixelLayout layout, string resampler, bool linear = false)
    {
        var options = new ResizeOptions
        {
            Size = new Size(layout.Width, layout.Height),
            Mode = ResizeMode.Stretch,
            Sampler = Named(resampler),
            PremultiplyAlpha = true,
            Compand = linear,
        };
        Func<RasterImage, PixelLayout, ResizeOptions, byte[]> resize = (layout.Channels, layout.BitDepth) switch
        {
            (1, 8) => Resize<L8>,
            (2, 8) => Resize<La16>,
            (3, 8) => Resize<Rgb24>,
            (4, 8) => Resize<Rgba32>,
            (1, _) => Resize<L16>,
            (2, _) => Resize<La32>,
            (3, _) => Resize<Rgb48>,
            _ => Resize<Rgba64>,
        };
        return image.WithResampled(layout, resize(image, layout, options));
    }

    private static byte[] Resize<TPixel>(RasterImage image, PixelLayout layout, ResizeOptions options)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        byte[] samples = layout.Allocate();
        try
        {
            using var source = Image.WrapMemory<TPixel>(Configuration, image.Samples.AsMemory(), image.Width, image.Height);
            using Image<TPixel> resized = source.Clone(Configuration, context => context.Resize(options));
            resized.CopyPixelDataTo(MemoryMarshal.Cast<byte, TPixel>(samples.AsSpan()));
            return samples;
        }
        catch (Exception error) when (error.GetBaseException() is InvalidMemoryOperationException or OutOfMemoryException)
        {
            string sizes = $"{image.Width}x{image.Height} to {layout.Width}x{layout.Height}";
            throw new ImageException(ImageFault.ImageTooLarge, $"Resizing it from {sizes} needs more memory than can be had.");
        }
    }

    private static IResampler Named(string name) => name switch
    {
        "Lanczos" or "Lanczos3" => KnownResamplers.Lanczos3,
        "Lanczos2" => KnownResamplers.Lanczos2,
        "Lanczos5" => KnownResamplers.Lanczos5,
        "Lanczos8" => KnownResamplers.Lanczos8,
        "Bicubic" => KnownResamplers.Bicubic,
        "CatmullRom" => KnownResamplers.CatmullRom,
        "MitchellNetravali" => KnownResamplers.MitchellNetravali,
        "Robidoux" => KnownResamplers.Robidoux,
        "RobidouxSharp" => KnownResamplers.RobidouxSharp,
        "Spline" => KnownResamplers.Spline,
        "Hermite" => KnownResamplers.Hermite,
        "Welch" => KnownResamplers.Welch,
        "Bilinear" or "Triangle" => KnownResamplers.Triangle,
        "Box" => KnownResamplers.Box,
        "NearestNeighbor" => KnownResamplers.NearestNeighbor,
        _ => throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such resampler."),
    };
}
