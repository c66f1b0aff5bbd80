//! The watcher and the preview server.
