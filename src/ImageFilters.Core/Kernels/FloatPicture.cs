using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>Whole planes of floats, outside the garbage collector so that they are gone as soon as they are done with.</summary>
internal sealed unsafe class FloatPicture(int width, int height, int channels) : IDisposable
{
    private readonly float* samples = Allocate((long)width * height * channels);

    public int Width => width;

    public int Height => height;

    public int Channels => channels;

    public float* Row(int channel, int y) => samples + ((long)channel * height + y) * width;

    [MethodImpl(HotLoop)]
    public void Write(in Tile tile, Planes planes)
    {
        for (int channel = 0; channel < channels; channel++)
        {
            for (int y = 0; y < tile.Height; y++)
            {
                var row = new Span<float>(planes[channel] + tile.Offset(0, y), tile.Width);
                row.CopyTo(new Span<float>(Row(channel, tile.Top + y) + tile.Left, tile.Width));
            }
        }
    }

    /// <summary>This picture once it is filled. If that fails or is cancelled, it is freed.</summary>
    public FloatPicture Filled(Action<FloatPicture> fill)
    {
        try
        {
            fill(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Dispose() => NativeMemory.Free(samples);

    private static float* Allocate(long count)
    {
        // A vector may start on the last sample.
        void* block = NativeMemory.Alloc((nuint)(count + 2 * Lanes.MaxCount), sizeof(float));
        HugePages.Advise(block, count * sizeof(float));
        return (float*)block;
    }
}
