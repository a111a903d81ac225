using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace ImageFilters.Ocr;

/// <summary>How ONNX Runtime is set up.</summary>
internal static partial class Sessions
{
    /// <summary>Each core holds a line's buffers, so more would cost memory for little gain.</summary>
    public static readonly int Cores = Math.Min(Environment.ProcessorCount, 8);

    /// <summary>
    /// By default ONNX Runtime reports its use to its maker. Outside Windows, only a variable stops all of that, and it must be set in
    /// the C library's environment, of which .NET's is a mere copy.
    /// </summary>
    static Sessions()
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = SetEnvironmentVariable("ORT_DISABLE_TELEMETRY", "1", overwrite: 1);
        }

        OrtEnv.Instance().DisableTelemetryEvents();
    }

    /// <param name="threads">Those that share one run.</param>
    public static SessionOptions Options(int threads)
    {
        var options = new SessionOptions
        {
            IntraOpNumThreads = threads,

            // No two inputs have the same size, and errors come as exceptions.
            EnableMemoryPattern = false,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        options.AddSessionConfigEntry("session.intra_op.allow_spinning", "0");
        return options;
    }

    /// <summary>On Linux, the C library keeps the memory that a page has freed, apart for each thread, until it is asked.</summary>
    public static void ReturnFreedMemory()
    {
        if (OperatingSystem.IsLinux())
        {
            _ = TrimHeap(0);
        }
    }

    [LibraryImport("libc", EntryPoint = "malloc_trim")]
    private static partial int TrimHeap(nuint kept);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironmentVariable(string name, string value, int overwrite);
}
