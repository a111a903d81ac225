using System.Text;
using System.Text.Json;

namespace ImageFilters.Cmdlets;

/// <summary>
/// The ledger that stays with a destination: a hidden file of JSON lines, to which each run adds its <see cref="LedgerRecord"/>s.
/// It is only ever a help. A line that is torn or lost leaves its source to be judged by <see cref="ResultNames"/>, or made again.
/// </summary>
internal sealed class LedgerFile
{
    public const string Name = ".imagefilters-ledger";

    /// <summary>The file is written anew once this many of its lines, and most of them, are superseded.</summary>
    private const int MostDeadLines = 1000;

    private const int LockAttempts = 100, LockPauseMilliseconds = 10;

    /// <summary>A command in a loop would otherwise read the whole file for each picture.</summary>
    private static LedgerFile? lastUsed;

    private readonly Lock gate = new();
    private readonly string path;
    private readonly Dictionary<(string Target, string Source), LedgerRecord> records = [];
    private readonly Dictionary<string, (string Target, string Source)> owners = [];
    private bool isRead, hasLaterVersion;
    private long knownLength;
    private FileStamp? knownStamp;
    private int lines;

    private LedgerFile(string folder) => (Folder, path) = (folder, Path.Combine(folder, Name));

    public string Folder { get; }

    public bool Exists => File.Exists(path);

    public LedgerRecord[] Records => Reading(() => records.Values.ToArray());

    public static LedgerFile In(string folder)
    {
        LedgerFile? last = lastUsed;
        return last?.Folder == folder && last.IsUpToDate() ? last : lastUsed = new LedgerFile(folder);
    }

    /// <param name="target">Below the folder, with forward slashes.</param>
    /// <param name="source">The name of the source's file; empty for a combined target.</param>
    public LedgerRecord? Find(string target, string source) => Reading(() => records.GetValueOrDefault((target, source)));

    /// <summary>The record that has a file among its results.</summary>
    public LedgerRecord? OwnerOf(string file) => Reading(() => owners.TryGetValue(file, out (string, string) key) ? records[key] : null);

    public string FullPath(string relative) => Path.Join(Folder, relative.Replace('/', Path.DirectorySeparatorChar));

    public void Append(IReadOnlyList<LedgerRecord> added)
    {
        lock (gate)
        {
            Directory.CreateDirectory(Folder);
            using (FileStream file = OpenLocked(FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None))
            {
                if (OperatingSystem.IsWindows() && file.Length == 0)
                {
                    File.SetAttributes(file.SafeFileHandle, File.GetAttributes(file.SafeFileHandle) | FileAttributes.Hidden);
                }

                ReadFrom(isRead ? file : null);
                file.Seek(0, SeekOrigin.End);
                Write(file, added);
                if (isRead)
                {
                    added.ToList().ForEach(Apply);
                    CompactIfMostlyDead(file);
                    knownLength = file.Length;
                }
            }

            knownStamp = FileStamp.Of(path);
        }
    }

    /// <summary>Each line starts with its break, so that it never runs on from one that a kill has torn.</summary>
    private static void Write(FileStream file, IEnumerable<LedgerRecord> added)
    {
        foreach (LedgerRecord record in added)
        {
            file.WriteByte((byte)'\n');
            file.Write(JsonSerializer.SerializeToUtf8Bytes(record, LedgerJson.Default.LedgerRecord));
        }
    }

    private bool IsUpToDate()
    {
        lock (gate)
        {
            return !isRead || knownStamp == (new FileInfo(path) is { Exists: true } file ? FileStamp.Of(file) : null);
        }
    }

    private T Reading<T>(Func<T> query)
    {
        lock (gate)
        {
            if (!isRead)
            {
                isRead = true;
                Read();
            }

            return query();
        }
    }

    private void Read()
    {
        try
        {
            knownStamp = null;
            if (new FileInfo(path) is { Exists: true, Length: > 0 } found)
            {
                knownStamp = FileStamp.Of(found);
                using FileStream file = OpenLocked(FileMode.Open, FileAccess.Read, FileShare.Read);
                ReadFrom(file);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It counts as missing.
        }
    }

    /// <summary>Takes in the lines that have been added since it was last read, as by another run.</summary>
    private void ReadFrom(FileStream? file)
    {
        if (file is null || file.Length == knownLength)
        {
            return;
        }

        file.Position = file.Length > knownLength ? knownLength : 0;
        using var reader = new StreamReader(file, Encoding.UTF8, leaveOpen: true);
        while (reader.ReadLine() is { } line)
        {
            if (line.Length > 0 && Parse(line) is { } record)
            {
                Apply(record);
            }
        }

        knownLength = file.Length;
    }

    private LedgerRecord? Parse(string line)
    {
        const string Start = "{\"version\":";
        if (!line.StartsWith($"{Start}{LedgerRecord.CurrentVersion},", StringComparison.Ordinal))
        {
            hasLaterVersion |= line.StartsWith(Start, StringComparison.Ordinal) && line.EndsWith('}');
            return null;
        }

        try
        {
            return JsonSerializer.Deserialize(line, LedgerJson.Default.LedgerRecord) is { Sources.Length: > 0 } record ? record : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void Apply(LedgerRecord line)
    {
        lines++;
        LedgerRecord? before = records.GetValueOrDefault(line.Key);
        records[line.Key] = before?.FollowedBy(line) ?? line;
        if (before is { InPlace: true })
        {
            owners.Remove(before.Target);
        }

        foreach (string file in line.Files)
        {
            if (owners.TryGetValue(file, out (string, string) former) && former != line.Key)
            {
                records[former] = records[former].Without(file);
            }

            owners[file] = line.Key;
        }
    }

    private void CompactIfMostlyDead(FileStream file)
    {
        if (!hasLaterVersion && lines - records.Count > Math.Max(MostDeadLines, records.Count))
        {
            // Until the rest is cut off, a kill leaves it after the new lines, where it says the same again.
            file.Position = 0;
            Write(file, records.Values);
            file.SetLength(file.Position);
            lines = records.Count;
        }
    }

    /// <summary>Another run holds the file only while it reads it or adds a line.</summary>
    private FileStream OpenLocked(FileMode mode, FileAccess access, FileShare share)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(path, mode, access, share, bufferSize: 1 << 16);
            }
            catch (IOException) when (attempt < LockAttempts && File.Exists(path))
            {
                Thread.Sleep(LockPauseMilliseconds);
            }
        }
    }
}
