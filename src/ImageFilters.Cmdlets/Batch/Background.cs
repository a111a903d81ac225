namespace ImageFilters.Cmdlets;

/// <summary>Waits for work on another thread, so that Ctrl+C ends the wait even where a library does not look at the token.</summary>
internal static class Background
{
    public static T Await<T>(Task<T> work, CancellationToken stop) => work.WaitAsync(stop).GetAwaiter().GetResult();

    public static T Run<T>(Func<T> work, CancellationToken stop) => Await(Task.Run(work, stop), stop);

    public static void Run(Action work, CancellationToken stop) => Task.Run(work, stop).WaitAsync(stop).GetAwaiter().GetResult();
}
