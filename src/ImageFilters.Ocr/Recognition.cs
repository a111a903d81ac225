global using Line = (System.Numerics.Matrix3x2 Box, float Confidence, (string Text, float Start, float End, float Confidence)[] Words);
global using Word = (string Text, float Start, float End, float Confidence);

using Microsoft.ML.OnnxRuntime;
using SkiaSharp;

namespace ImageFilters.Ocr;

/// <summary>
/// What ImageFilters calls. A line's Box maps the unit square onto it, with x along the text and y downwards, and a word's Start and End
/// are values of that x. A line that could not be read has no words. A model's fault is an <see cref="InvalidDataException"/>.
/// </summary>
public static class Recognition
{
    /// <summary>One page takes every core, so several at once would only take more memory.</summary>
    private static readonly SemaphoreSlim OnePage = new(1);

    /// <summary>
    /// The models last used stay loaded for so long. Loading takes as long as reading a receipt, but they hold 300 MB of buffers.
    /// </summary>
    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(30);

    private static readonly Timer Idle = new(_ => Unload());

    private static PageReader? loaded;

    /// <summary>The lines of a picture of 8-bit greys, in no order. Without a folder, the built-in models read them.</summary>
    public static Line[] Read(int width, int height, byte[] greys, float dpi, string? modelFolder, CancellationToken cancellation)
    {
        OnePage.Wait(cancellation);
        try
        {
            var files = ModelFiles.In(modelFolder);
            if (loaded?.Files != files)
            {
                var other = new PageReader(files);
                loaded?.Dispose();
                loaded = other;
            }

            using SKImage page = SKImage.FromPixelCopy(new SKImageInfo(width, height, SKColorType.Gray8, SKAlphaType.Opaque), greys)
                ?? throw new InvalidDataException("the picture is too large");
            return loaded.Read(page, dpi, cancellation);
        }
        catch (Exception error) when (error.GetBaseException() is OnnxRuntimeException)
        {
            // A run that is told to stop fails like any other.
            cancellation.ThrowIfCancellationRequested();
            throw new InvalidDataException(error.GetBaseException().Message, error);
        }
        finally
        {
            Idle.Change(IdleTime, Timeout.InfiniteTimeSpan);
            OnePage.Release();
            Sessions.ReturnFreedMemory();
        }
    }

    private static void Unload()
    {
        if (OnePage.Wait(0))
        {
            loaded?.Dispose();
            loaded = null;
            OnePage.Release();
        }
    }
}
