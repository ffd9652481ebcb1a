;; An HDF5 filter plugin that forwards every chunk to JavaScript.
;;
;; h5wasm lets a plugin import only what h5wasm itself exports or imports. Of those, fd_write is
;; the one that can reach a function of our choice: the handler of a stream in its file system.
;; So the filter writes its arguments to such a stream, and finds its result beside them.
;;
;; The module's memory, in 32-bit words from $base:
;;    0 to  2  settings: the stream's descriptor, the filter's id, the address of its name
;;    3 to 10  an H5Z_class2_t
;;   11 to 13  an iovec, and fd_write's count of bytes written
;;   14 to 21  the call: the filter's id, its six arguments, its result
(module
  (import "env" "memory" (memory 0))
  (import "env" "__indirect_function_table" (table 0 funcref))
  (import "env" "__memory_base" (global $base i32))
  (import "env" "__table_base" (global $filterPointer i32))
  (import "wasi_snapshot_preview1" "fd_write" (func $fd_write (param i32 i32 i32 i32) (result i32)))

  (elem (global.get $filterPointer) $filter)

  (func (export "H5PLget_plugin_type") (result i32)
    (i32.const 0)) ;; H5PL_TYPE_FILTER

  ;; can_apply and set_local stay null: the bridge does their work before HDF5 creates a dataset.
  (func (export "H5PLget_plugin_info") (result i32)
    (local $class i32)
    (local.set $class (i32.add (global.get $base) (i32.const 12)))
    (i32.store offset=0 (local.get $class) (i32.const 1)) ;; version
    (i32.store offset=4 (local.get $class) (i32.load offset=4 (global.get $base))) ;; id
    (i32.store offset=8 (local.get $class) (i32.const 1)) ;; has an encoder
    (i32.store offset=12 (local.get $class) (i32.const 1)) ;; has a decoder
    (i32.store offset=16 (local.get $class) (i32.load offset=8 (global.get $base))) ;; name
    (i32.store offset=20 (local.get $class) (i32.const 0)) ;; can_apply
    (i32.store offset=24 (local.get $class) (i32.const 0)) ;; set_local
    (i32.store offset=28 (local.get $class) (global.get $filterPointer))
    (local.get $class))

  (func $filter
    (param $flags i32) (param $valueCount i32) (param $values i32)
    (param $byteLength i32) (param $capacityCell i32) (param $bufferCell i32)
    (result i32)
    (local $iovec i32)
    (local $call i32)
    (local.set $iovec (i32.add (global.get $base) (i32.const 44)))
    (local.set $call (i32.add (global.get $base) (i32.const 56)))

    (i32.store offset=0 (local.get $call) (i32.load offset=4 (global.get $base)))
    (i32.store offset=4 (local.get $call) (local.get $flags))
    (i32.store offset=8 (local.get $call) (local.get $valueCount))
    (i32.store offset=12 (local.get $call) (local.get $values))
    (i32.store offset=16 (local.get $call) (local.get $byteLength))
    (i32.store offset=20 (local.get $call) (local.get $capacityCell))
    (i32.store offset=24 (local.get $call) (local.get $bufferCell))
    (i32.store offset=28 (local.get $call) (i32.const 0)) ;; failure, unless the handler answers

    (i32.store offset=0 (local.get $iovec) (local.get $call))
    (i32.store offset=4 (local.get $iovec) (i32.const 32))
    (drop (call $fd_write
      (i32.load (global.get $base))
      (local.get $iovec)
      (i32.const 1)
      (i32.add (local.get $iovec) (i32.const 8))))
    (i32.load offset=28 (local.get $call)))

  ;; The last bytes of the binary, which the bridge overwrites in each filter's copy.
  (data (global.get $base) "--settings--"))
